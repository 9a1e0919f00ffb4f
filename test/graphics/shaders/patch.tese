#version 460
layout(quads) in;
layout(location = 0) patch in vec4 color;
layout(location = 0) out vec4 value;
// The domain is half of the screen wide and high.
void main() {
  gl_Position = gl_in[0].gl_Position + vec4(gl_TessCoord.xy, 0, 0);
  value = color;
}
