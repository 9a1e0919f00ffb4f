#version 460
layout(location = 0) in vec4 value;
layout(location = 0) out vec4 color;
layout(location = 1) out vec4 reversed;
void main() {
  color = value;
  reversed = value.wzyx;
}
