#version 460
layout(binding = 0) uniform Constants { vec4 given; };
layout(location = 0) out vec4 color;
void main() { color = given; }
