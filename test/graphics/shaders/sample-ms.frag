#version 460
layout(binding = 0) uniform sampler2DMS source;
layout(location = 0) in vec4 value;
layout(location = 0) out vec4 color;
void main() { color = texelFetch(source, ivec2(value.xy + 0.5), int(value.w + 0.5)); }
