#version 460
layout(vertices = 1) out;
layout(location = 0) in vec4 given[];
layout(location = 0) patch out vec4 color;
// The second of two points gives the colour, and the first how finely to divide.
void main() {
  gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position;
  color = given[1];
  for (int side = 0; side < 4; side++) gl_TessLevelOuter[side] = given[0][side % 2];
  gl_TessLevelInner[0] = given[0].y;
  gl_TessLevelInner[1] = given[0].x;
}
