#version 460
layout(local_size_x = 1) in;
layout(binding = 0) buffer State { volatile uint stop; };
void main() {
  while (stop == 0) {
  }
}
