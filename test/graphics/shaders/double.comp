#version 460
layout(local_size_x = 4) in;
layout(std430, binding = 0) buffer Source { uint source[]; };
layout(std430, binding = 1) buffer Result { uint result[]; };
void main() { result[gl_GlobalInvocationID.x] = source[gl_GlobalInvocationID.x] * 2; }
