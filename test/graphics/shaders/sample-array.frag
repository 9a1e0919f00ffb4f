#version 460
layout(binding = 0) uniform sampler2DArray source;
layout(location = 0) in vec4 value;
layout(location = 0) out vec4 color;
void main() { color = textureLod(source, value.xyz, value.w); }
