// Debian's yuzu aborts on programs from recent libnx, since one of its log formats is malformed. Preloaded, this
// makes fmt::v9::vformat return an empty text in place of throwing.
#include <dlfcn.h>

#include <exception>
#include <string>

#define VFORMAT                                                                                                  \
  "_ZN3fmt2v97vformatB5cxx11ENS0_17basic_string_viewIcEENS0_17basic_format_argsINS0_20basic_format_contextINS0_" \
  "8appenderEcEEEE"

// Both of its parameters are a pair of words.
struct Pair {
  void *first, *second;
};

std::string Forgiving(Pair format, Pair arguments) asm(VFORMAT);

std::string Forgiving(Pair format, Pair arguments) {
  static const auto original = reinterpret_cast<decltype(&Forgiving)>(dlsym(RTLD_NEXT, VFORMAT));
  try {
    return original(format, arguments);
  } catch (const std::exception &) {
    return {};
  }
}
