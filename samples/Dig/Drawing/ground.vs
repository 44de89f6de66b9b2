#version 330

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 materials;
layout(location = 3) in vec3 weights;
layout(location = 4) in float occlusion;

uniform mat4 camera;
uniform vec3 pivot, place, patternOrigin;
uniform vec4 turn;
uniform vec3 colors[5];

// How much of each channel of the texture grass, soil, rock, snow and brick show.
const vec4 channelsOf[5] = vec4[](vec4(1, 0, 0, 0), vec4(0, 1, 0, 0), vec4(0, 0.2, 1, 0), vec4(0, 0.2, 0, 0), vec4(0, 0, 0, 1));

// The pattern goes by the unturned place and normal, so that it stays on a tumbling boulder.
// Centroid keeps the others within their triangle at its edges, but would upset the choice of mipmap for the place.
out vec3 patternPlace;
centroid out vec3 patternNormal, fromEye, litNormal, color;
centroid out vec4 channels;
centroid out float openness;

vec3 turned(vec3 v) {
  return v + 2.0 * cross(turn.xyz, cross(turn.xyz, v) + turn.w * v);
}

void main() {
  color = vec3(0);
  channels = vec4(0);
  for (int i = 0; i < 3; i++) {
    int index = clamp(int(materials[i]) - 1, 0, 4);
    color += weights[i] * colors[index];
    channels += weights[i] * channelsOf[index];
  }

  patternPlace = patternOrigin + position;
  patternNormal = normal;
  litNormal = turned(normal);
  openness = 1.0 - 0.75 * occlusion;
  fromEye = place + turned(position - pivot);
  gl_Position = camera * vec4(fromEye, 1);
}
