#include "renderer.hpp"

#include "shaders.hpp"

namespace {

constexpr Colour SKY = {0.86f, 0.90f, 0.94f}, SEA = {0.10f, 0.42f, 0.58f, 0.36f};
constexpr double THINNEST = 1.4;  // pixels: the least radius that a rope is drawn with

GLuint link(const std::string &fragment) {
  const GLuint program = glCreateProgram();
  char log[2048] = "";
  for (const GLenum kind : {GL_VERTEX_SHADER, GL_FRAGMENT_SHADER}) {
    const char *const source = kind == GL_VERTEX_SHADER ? VERTEX_SHADER : fragment.c_str();
    const GLuint shader = glCreateShader(kind);
    glShaderSource(shader, 1, &source, nullptr);
    glCompileShader(shader);
    if (!*log) glGetShaderInfoLog(shader, sizeof log, nullptr, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
  }
  glLinkProgram(program);
  GLint linked;
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!*log) glGetProgramInfoLog(program, sizeof log, nullptr, log);
  if (!linked) throw std::runtime_error(std::string("a shader does not compile: ") + log);
  return program;
}

void set(GLuint program, const char *name, Vec3 v) {
  glUniform3f(glGetUniformLocation(program, name), float(v.x), float(v.y), float(v.z));
}

void set(GLuint program, const char *name, double value) {
  glUniform1f(glGetUniformLocation(program, name), float(value));
}

void set(GLuint program, const char *name, const Mat4 &matrix) {
  glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, matrix.data());
}

void attribute(GLuint index, GLint floats, size_t stride, size_t first_float, GLuint divisor) {
  glEnableVertexAttribArray(index);
  glVertexAttribPointer(index, floats, GL_FLOAT, GL_FALSE, GLsizei(stride),
                        reinterpret_cast<const void *>(first_float * sizeof(float)));
  glVertexAttribDivisor(index, divisor);
}

template <class T>
void fill(GLenum target, GLuint buffer, const T *items, size_t count) {
  glBindBuffer(target, buffer);
  glBufferData(target, GLsizeiptr(count * sizeof(T)), items, GL_DYNAMIC_DRAW);
}

}  // namespace

Renderer::Renderer(int shadow_size) : shadow_size_(shadow_size), depth_program_(link(DEPTH_SHADER)) {
  for (size_t finish = 0; finish < std::size(programs_); finish++) {
    programs_[finish] = link("#version 330 core\n#define FINISH " + std::to_string(finish) + SURFACE_SHADER);
  }
  load(shapes_[Picture::BOX], box_mesh());
  load(shapes_[Picture::SPHERE], sphere_mesh());
  load(shapes_[Picture::CYLINDER], cylinder_mesh());
  load(shapes_[Picture::WALKER], walker_mesh());
  for (const auto flat : {Picture::FLOOR, Picture::BACKDROP, Picture::DECAL}) load(shapes_[flat], square_mesh());

  glGenTextures(1, &shadow_map_);
  glBindTexture(GL_TEXTURE_2D, shadow_map_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, shadow_size, shadow_size, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
               nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T})
    glTexParameteri(GL_TEXTURE_2D, axis, GL_CLAMP_TO_BORDER);
  const float lit[] = {1, 1, 1, 1};
  glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, lit);
  glGenFramebuffers(1, &shadow_target_);
  glBindFramebuffer(GL_FRAMEBUFFER, shadow_target_);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, shadow_map_, 0);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

const Renderer::Buffers &Renderer::load(Buffers &buffers, const Mesh &mesh) {
  if (!buffers.array) {
    glGenVertexArrays(1, &buffers.array);
    for (GLuint *buffer : {&buffers.vertices, &buffers.indices, &buffers.instances}) glGenBuffers(1, buffer);
    glBindVertexArray(buffers.array);
    // As the vertex shader has them: position, normal and uv, and then an instance's three axes, origin and colour.
    glBindBuffer(GL_ARRAY_BUFFER, buffers.vertices);
    for (GLuint i = 0; i < 3; i++)
      attribute(i, i < 2 ? 3 : 2, ROPEWALK_TUBE_FLOATS_PER_VERTEX * sizeof(float), 3 * i, 0);
    glBindBuffer(GL_ARRAY_BUFFER, buffers.instances);
    for (GLuint i = 0; i < 5; i++) attribute(3 + i, i < 4 ? 3 : 4, sizeof(Instance), 3 * i, 1);
  }
  glBindVertexArray(buffers.array);
  fill(GL_ARRAY_BUFFER, buffers.vertices, mesh.vertices.data(), mesh.vertices.size());
  fill(GL_ELEMENT_ARRAY_BUFFER, buffers.indices, mesh.indices.data(), mesh.indices.size());
  buffers.index_count = GLsizei(mesh.indices.size());
  return buffers;
}

void Renderer::upload(const Picture &picture, const Session &session) {
  ropes_.resize(std::max(ropes_.size(), picture.ropes.size()));
  for (size_t i = 0; i < picture.ropes.size(); i++) load(ropes_[i], picture.ropes[i].tube);

  std::vector<Id> ids;
  for (const auto &mesh : picture.meshes) ids.push_back(mesh.first);
  if (ids == mesh_ids_ && generation_ == session.generation()) return;
  meshes_.resize(std::max(meshes_.size(), ids.size()));
  for (size_t i = 0; i < ids.size(); i++) {
    load(meshes_[i], faceted_mesh(vertices_of(session.world(), ids[i]), triangles_of(session.world(), ids[i])));
  }
  mesh_ids_ = ids;
  generation_ = session.generation();
}

void Renderer::draw(const Buffers &buffers, const Instance *instances, size_t count) {
  if (count == 0) return;
  glBindVertexArray(buffers.array);
  fill(GL_ARRAY_BUFFER, buffers.instances, instances, count);
  glDrawElementsInstanced(GL_TRIANGLES, buffers.index_count, GL_UNSIGNED_INT, nullptr, GLsizei(count));
}

void Renderer::draw(const Picture &picture, Picture::Shape shape) const {
  draw(shapes_[shape], picture.shapes[shape].data(), picture.shapes[shape].size());
}

void Renderer::draw_solids(const Picture &picture) {
  glEnable(GL_CULL_FACE);
  for (const auto shape : {Picture::BOX, Picture::SPHERE, Picture::CYLINDER, Picture::WALKER}) draw(picture, shape);
  glDisable(GL_CULL_FACE);
  size_t i = 0;
  for (const auto &mesh : picture.meshes) draw(meshes_[i++], &mesh.second, 1);
}

void Renderer::draw_ropes(const Picture &picture, GLuint program, double pixel) {
  const GLint swell = glGetUniformLocation(program, "swell");
  for (size_t i = 0; i < picture.ropes.size(); i++) {
    glUniform2f(swell, picture.ropes[i].radius, float(THINNEST * pixel));
    draw(ropes_[i], &picture.ropes[i].instance, 1);
  }
  glUniform2f(swell, 0, 0);
}

void Renderer::draw_shadows(const Picture &picture, const Camera &camera, const Mat4 &sun_view) {
  glEnable(GL_DEPTH_TEST);
  glBindFramebuffer(GL_FRAMEBUFFER, shadow_target_);
  glViewport(0, 0, shadow_size_, shadow_size_);
  glClear(GL_DEPTH_BUFFER_BIT);
  glUseProgram(depth_program_);
  set(depth_program_, "view", sun_view);
  set(depth_program_, "eye", camera.eye().origin - picture.origin);
  draw_solids(picture);
  draw_ropes(picture, depth_program_, std::max(camera.pixel(), 1. / shadow_size_));
}

void Renderer::draw(const Picture &picture, const Session &session, const Camera &camera) {
  upload(picture, session);
  const Frame &level = session.stage().level;
  const Frame sun = Frame::along(level.to_world({-0.4, -0.45, 1}));
  const Vec3 eye = camera.eye().origin - picture.origin;
  const double range = camera.distance(), spacing = std::pow(10, std::round(std::log10(range / 25)));
  const Mat4 sun_view =
      matrix_of({sun.x * (1 / range), sun.y * (1 / range), sun.z * (-0.25 / range), {0, 0, 0}}, {0, 0, 0, 1});

  draw_shadows(picture, camera, sun_view);

  const auto use = [&](Finish finish) {
    const GLuint program = programs_[int(finish)];
    glUseProgram(program);
    set(program, "view", camera.matrix());
    set(program, "sun_view", sun_view);
    set(program, "eye", eye);
    set(program, "up", level.z);
    set(program, "sun", sun.z);
    set(program, "sky", Vec3{SKY.r, SKY.g, SKY.b});
    set(program, "range", range);
    set(program, "water_level", picture.water_level.value_or(-1e30) - dot(picture.origin, level.z));
    for (size_t i = 0; i < std::size(RAMP); i++) {
      set(program, ("ramp[" + std::to_string(i) + "]").c_str(), Vec3{RAMP[i].r, RAMP[i].g, RAMP[i].b});
    }
    const auto wrap = [&](double x) { return float(std::fmod(x, 10 * spacing)); };
    glUniform4f(glGetUniformLocation(program, "grid"), wrap(picture.origin.x), wrap(picture.origin.y),
                wrap(picture.origin.z), float(spacing));
    return program;
  };
  const ImGuiIO &io = ImGui::GetIO();
  const ImVec2 scale = io.DisplayFramebufferScale;
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  glViewport(GLint(camera.corner.x * scale.x), GLint((io.DisplaySize.y - camera.corner.y - camera.size.y) * scale.y),
             GLsizei(camera.size.x * scale.x), GLsizei(camera.size.y * scale.y));
  glClearColor(SKY.r, SKY.g, SKY.b, 1);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glBindTexture(GL_TEXTURE_2D, shadow_map_);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);

  // A plane is seen from its open side only. The backdrop and the patches on the floor hide nothing.
  use(Finish::FLOOR);
  glEnable(GL_CULL_FACE);
  draw(picture, Picture::FLOOR);
  glDisable(GL_DEPTH_TEST);
  draw(picture, Picture::BACKDROP);
  glEnable(GL_BLEND);
  draw(picture, Picture::DECAL);
  glDisable(GL_BLEND);
  glEnable(GL_DEPTH_TEST);
  use(Finish::PLAIN);
  draw_solids(picture);
  draw_ropes(picture, use(picture.by_tension ? Finish::TENSION : Finish::ROPE), camera.pixel());
  if (picture.water_level) {
    use(Finish::WATER);
    const Instance sea = picture.instance({picture.origin}, SEA);
    glEnable(GL_BLEND);
    draw(load(water_, picture.water), &sea, 1);
    glDisable(GL_BLEND);
  }
}
