#version 460
// Turns a point into a square over the quarter of the target that is to its lower right.
layout(points) in;
layout(triangle_strip, max_vertices = 4) out;
layout(location = 0) in vec4 given[];
layout(location = 0) out vec4 value;
void corner(float x, float y) {
  gl_Position = gl_in[0].gl_Position + vec4(x, y, 0, 0);
  value = given[0];
  EmitVertex();
}
void main() {
  corner(0, 0);
  corner(1, 0);
  corner(0, 1);
  corner(1, 1);
}
