#version 330

uniform sampler2D patterns;
uniform vec4 haze;

in vec3 patternPlace;
centroid in vec3 patternNormal, fromEye, litNormal, color;
centroid in vec4 channels;
centroid in float openness;
out vec4 result;

const vec3 toSun = vec3(0.55, 0.70, 0.45);
const vec3 sunlight = vec3(0.56, 0.50, 0.42), skylight = vec3(0.60, 0.62, 0.70);
const float hazeDistance = 1900.0;

// Projects the texture along each axis, and weighs the three by how squarely the surface faces them.
vec4 triplanar(float size) {
  vec3 shares = pow(abs(patternNormal), vec3(4));
  vec3 at = patternPlace / size;
  vec4 sum = shares.x * texture(patterns, at.zy) + shares.y * texture(patterns, at.xz) + shares.z * texture(patterns, at.xy);
  return sum / (shares.x + shares.y + shares.z);
}

void main() {
  // A second, larger copy hides the repeats, and gives far mountains a grain. Bricks have only one size.
  float near = dot(triplanar(4.0) - 0.5, channels);
  float far = dot(triplanar(128.0).rgb - 0.5, channels.rgb);
  vec3 surface = color * (1.0 + 0.9 * near + 0.6 * far);

  vec3 normal = normalize(litNormal);
  vec3 light = sunlight * max(dot(normal, toSun), 0.0) + skylight * (0.85 + 0.15 * normal.y);
  float distance = length(fromEye) / hazeDistance;
  result = vec4(mix(haze.rgb, surface * light * openness, exp(-distance * distance)), 1);
}
