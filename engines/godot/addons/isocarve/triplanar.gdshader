// Blends up to three materials in a triangle, each projected along the three axes. TerrainLook3D.cs fills the channels and the uniforms.
shader_type spatial;

uniform sampler2DArray layers : source_color, filter_linear_mipmap_anisotropic, repeat_enable;
uniform sampler2D palette : source_color, filter_nearest, repeat_disable;
uniform int layer_count = 0;
uniform float texture_size = 4.0;

varying vec3 place;
varying vec3 facing;
varying flat vec3 materials;
varying vec4 weights_and_occlusion;

vec3 color_of(float material, vec3 at, vec3 shares) {
  vec3 textured = shares.x * texture(layers, vec3(at.z, -at.y, material - 1.0)).rgb;
  textured += shares.y * texture(layers, vec3(at.x, at.z, material - 1.0)).rgb;
  textured += shares.z * texture(layers, vec3(at.x, -at.y, material - 1.0)).rgb;
  vec3 plain = texture(palette, vec2((material + 0.5) / 256.0, 0.5)).rgb;
  return material <= float(layer_count) ? textured : plain;
}

void vertex() {
  place = CUSTOM0.xyz / texture_size;
  facing = NORMAL;
  materials = CUSTOM1.xyz;
  weights_and_occlusion = CUSTOM2;
}

void fragment() {
  vec3 shares = facing * facing * facing * facing;
  shares /= shares.x + shares.y + shares.z;
  vec3 color = weights_and_occlusion.x * color_of(materials.x, place, shares);
  color += weights_and_occlusion.y * color_of(materials.y, place, shares);
  color += weights_and_occlusion.z * color_of(materials.z, place, shares);
  ALBEDO = color * (1.0 - weights_and_occlusion.w);
  ROUGHNESS = 1.0;
}
