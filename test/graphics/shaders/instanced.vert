#version 460
// Each instance is a quarter of the target further right.
layout(location = 0) in vec4 position;
layout(location = 1) in vec4 given;
layout(location = 0) out vec4 value;
void main() {
  gl_Position = position + vec4(0.5 * float(gl_InstanceID), 0, 0, 0);
  value = given;
}
