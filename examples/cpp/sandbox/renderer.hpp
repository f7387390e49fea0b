// Draws a picture with OpenGL 3.3: instanced meshes, one sun and its shadow map.
#pragma once

#include "glfw.hpp"
#include "picture.hpp"

// It needs a current context, and its objects last as long as that does.
class Renderer {
 public:
  explicit Renderer(int shadow_size);
  void draw(const Picture &picture, const Session &session, const Camera &camera);

 private:
  struct Buffers {
    GLuint array, vertices, indices, instances;
    GLsizei index_count;
  };

  static const Buffers &load(Buffers &buffers, const Mesh &mesh);
  static void draw(const Buffers &buffers, const Instance *instances, size_t count);
  void draw(const Picture &picture, Picture::Shape shape) const;
  void draw_solids(const Picture &picture);
  void draw_ropes(const Picture &picture, GLuint program, double pixel);
  void draw_shadows(const Picture &picture, const Camera &camera, const Mat4 &sun_view);
  void upload(const Picture &picture, const Session &session);

  int shadow_size_;
  GLuint shadow_map_ = 0, shadow_target_ = 0, depth_program_, programs_[FINISHES];
  Buffers shapes_[Picture::SHAPES] = {}, water_ = {};
  // Buffers are kept for the next scene, so there are as many as the largest needed.
  std::vector<Buffers> ropes_, meshes_;
  std::vector<Id> mesh_ids_;
  long generation_ = 0;
};
