// ASTC, for Vulkan devices that cannot sample it.
#include <astcenc.h>
#include <napi.h>

namespace {

// decode(blocks, pixels, width, height, blockWidth, blockHeight): to rows of RGBA bytes.
void Decode(const Napi::CallbackInfo& info) {
  const auto blocks = info[0].As<Napi::Uint8Array>();
  void* pixels = info[1].As<Napi::Uint8Array>().Data();
  const auto number = [&](size_t index) { return info[index].As<Napi::Number>().Uint32Value(); };
  astcenc_image image{number(2), number(3), 1, ASTCENC_TYPE_U8, &pixels};
  const astcenc_swizzle swizzle{ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};

  astcenc_config config;
  astcenc_context* context = nullptr;
  auto status = astcenc_config_init(ASTCENC_PRF_LDR, number(4), number(5), 1, ASTCENC_PRE_FASTEST,
                                    ASTCENC_FLG_DECOMPRESS_ONLY, &config);
  if (status == ASTCENC_SUCCESS) status = astcenc_context_alloc(&config, 1, &context);
  if (status == ASTCENC_SUCCESS) {
    status = astcenc_decompress_image(context, blocks.Data(), blocks.ByteLength(), &image, &swizzle, 0);
    astcenc_context_free(context);
  }
  if (status != ASTCENC_SUCCESS) throw Napi::Error::New(info.Env(), astcenc_get_error_string(status));
}

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  exports["decode"] = Napi::Function::New(env, Decode);
  return exports;
}

}  // namespace

NODE_API_MODULE(astc, Initialize)
