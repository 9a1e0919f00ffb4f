#version 460
layout(local_size_x = 4, local_size_y = 4) in;
layout(binding = 0, rgba8) uniform writeonly image2D target;
void main() { imageStore(target, ivec2(gl_LocalInvocationID.xy), vec4(vec2(gl_LocalInvocationID.xy) / 255, 0, 1)); }
