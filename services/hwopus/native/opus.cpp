// libopus's multistream decoder, of which mono and stereo are the one-stream cases. A decoder's state is a Uint8Array,
// so the garbage collector knows its size and frees it.
#include <napi.h>
#include <opus/opus_multistream.h>

namespace {

int IntAt(const Napi::CallbackInfo& call, size_t index) { return call[index].As<Napi::Number>().Int32Value(); }

OpusMSDecoder* DecoderIn(Napi::Value state) {
  return reinterpret_cast<OpusMSDecoder*>(state.As<Napi::Uint8Array>().Data());
}

// (sampleRate, streamCount, stereoStreamCount, channelMapping) -> the state, or an error code
Napi::Value Create(const Napi::CallbackInfo& call) {
  const int streams = IntAt(call, 1);
  const int stereo_streams = IntAt(call, 2);
  const auto mapping = call[3].As<Napi::Uint8Array>();
  const opus_int32 size = opus_multistream_decoder_get_size(streams, stereo_streams);
  if (size <= 0) return Napi::Number::New(call.Env(), OPUS_BAD_ARG);

  const auto state = Napi::Uint8Array::New(call.Env(), size);
  const int error = opus_multistream_decoder_init(DecoderIn(state), IntAt(call, 0), mapping.ElementLength(), streams,
                                                  stereo_streams, mapping.Data());
  if (error != OPUS_OK) return Napi::Number::New(call.Env(), error);
  return state;
}

// (state, packet, pcm, channelCount) -> the samples in each channel, or an error code
Napi::Value Decode(const Napi::CallbackInfo& call) {
  const auto packet = call[1].As<Napi::Uint8Array>();
  auto pcm = call[2].As<Napi::Int16Array>();
  const int capacity = pcm.ElementLength() / IntAt(call, 3);
  return Napi::Number::New(call.Env(), opus_multistream_decode(DecoderIn(call[0]), packet.Data(),
                                                               packet.ElementLength(), pcm.Data(), capacity, 0));
}

// (state)
void Reset(const Napi::CallbackInfo& call) { opus_multistream_decoder_ctl(DecoderIn(call[0]), OPUS_RESET_STATE); }

Napi::Object Initialize(Napi::Env env, Napi::Object exports) {
  exports["create"] = Napi::Function::New(env, Create);
  exports["decode"] = Napi::Function::New(env, Decode);
  exports["reset"] = Napi::Function::New(env, Reset);
  return exports;
}

}  // namespace

NODE_API_MODULE(opus, Initialize)
