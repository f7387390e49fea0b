// GLSL. Positions are relative to the camera's target.
#pragma once

constexpr const char *VERTEX_SHADER = R"(#version 330 core
layout(location = 0) in vec3 vertex;
layout(location = 1) in vec3 vertex_normal;
layout(location = 2) in vec2 vertex_uv;
layout(location = 3) in mat4x3 model;
layout(location = 7) in vec4 instance_colour;
uniform mat4 view;
uniform vec3 eye;
uniform vec2 swell;  // a rope's radius, and the least that it may have at unit distance
out vec3 position, normal;
out vec2 uv;
flat out vec4 colour;

void main() {
  mat3 axes = mat3(model);
  vec3 squares = vec3(dot(axes[0], axes[0]), dot(axes[1], axes[1]), dot(axes[2], axes[2]));
  normal = normalize(axes * (vertex_normal / squares));
  position = model * vec4(vertex, 1);
  position += normal * max(swell.y * distance(position, eye) - swell.x, 0.0);
  uv = vertex_uv;
  colour = instance_colour;
  gl_Position = view * vec4(position, 1);
})";

constexpr const char *DEPTH_SHADER = "#version 330 core\nvoid main() {}";

// Compiled once for each FINISH, after a line that defines it.
constexpr const char *SURFACE_SHADER = R"(
#define FLOOR 1
#define ROPE 2
#define TENSION 3
#define WATER 4
in vec3 position, normal;
in vec2 uv;
flat in vec4 colour;
uniform mat4 sun_view;
uniform sampler2DShadow shadows;
uniform vec3 eye, up, sun, sky, ramp[5];
uniform vec4 grid;         // an offset that keeps the lines still in the world, and their spacing
uniform float range;       // from the eye to the target
uniform float water_level;
out vec4 result;

float sunlight(vec3 n) {
  float texel = 1.0 / float(textureSize(shadows, 0).x);
  vec3 p = (sun_view * vec4(position + n * (3.0 * texel * range), 1)).xyz * 0.5 + 0.5;
  p.z = min(p.z - 0.3 * texel, 1.0);
  float sum = 0.0;
  for (int i = 0; i < 4; i++) sum += texture(shadows, p + vec3(vec2(i & 1, i >> 1) - 0.5, 0) * texel);
  return sum / 4.0;
}

float lines(vec3 p) {
  vec3 width = max(fwidth(p), 1e-6);
  vec3 line = (1.0 - min(abs(fract(p + 0.5) - 0.5) / width, 1.0)) * max(1.0 - 4.0 * width, 0.0);
  line *= step(abs(normal), vec3(0.8));
  return max(line.x, max(line.y, line.z));
}

void main() {
  vec3 look = normalize(eye - position), n = normalize(normal), paint = colour.rgb;
  if (dot(n, look) < -0.2) n = -n;
  float alpha = colour.a, gloss = 0.12;
#if FINISH == FLOOR
  vec3 cell = (position + grid.xyz) / grid.w;
  paint *= 1.0 - 0.08 * lines(cell) - 0.12 * lines(cell / 10.0);
  gloss = 0.0;
#elif FINISH == ROPE
  float lay = 3.0 * (uv.x + uv.y);  // three strands
  paint *= mix(0.55 + 0.6 * abs(sin(3.14159 * lay)), 0.95, min(2.0 * fwidth(lay), 1.0));
#elif FINISH == TENSION
  float place = clamp(uv.x, 0.0, 0.9999) * 4.0;
  paint = mix(ramp[int(place)], ramp[int(place) + 1], fract(place));
#endif
  float lit = sunlight(n) * max(dot(n, sun), 0.0);
  vec3 light = mix(vec3(0.26, 0.24, 0.22), vec3(0.44, 0.48, 0.56), 0.5 + 0.5 * dot(n, up)) + 0.1 * abs(dot(n, look));
  light += vec3(0.72, 0.67, 0.58) * lit;
  vec3 shade = sqrt(paint * paint * light + gloss * lit * pow(max(dot(n, normalize(look + sun)), 0.0), 30.0));
#if FINISH == WATER
  // Slopes are exaggerated, so that a low swell shows.
  vec3 steep = normalize(n + 5.0 * (n - up * dot(n, up)));
  float mirror = pow(1.0 - abs(dot(steep, look)), 4.0);
  shade = mix(shade * (0.55 + 0.55 * abs(dot(steep, sun))), sky, 0.8 * mirror);
  shade += 0.12 * lines((position + grid.xyz) / grid.w);
  alpha = mix(alpha, 0.9, mirror);
#elif FINISH < ROPE
  float depth = water_level - dot(position, up);
  if (depth > 0.0) shade = mix(shade, vec3(0.08, 0.36, 0.48), 0.65 - 0.45 * exp(-8.0 * depth / range));
#endif
  result = vec4(mix(shade, sky, smoothstep(1.2, 8.0, distance(position, eye) / range)), alpha);
})";
