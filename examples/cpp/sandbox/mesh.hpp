// Triangle meshes, in the vertex layout of the library's tubes.
#pragma once

#include <ropewalk.hpp>

#include "geometry.hpp"

using Mesh = ropewalk::Tube;

constexpr size_t U_OFFSET = 6;         // in a vertex's floats, after its position and normal
constexpr double FIGURE_HEIGHT = 1.7;  // m

void add_vertex(Mesh &mesh, Vec3 position, Vec3 normal);
// Joins the last `columns` x `rows` vertices, which lie row after row.
void join_grid(Mesh &mesh, uint32_t columns, uint32_t rows);

// Each spans -1 to 1. The square lies in z = 0, and the cylinder's axis is z.
Mesh square_mesh();
Mesh box_mesh();
Mesh sphere_mesh();
Mesh cylinder_mesh();
// A figure of FIGURE_HEIGHT that stands on z = 0 and faces along x.
Mesh walker_mesh();
// Flat-shaded.
Mesh faceted_mesh(const std::vector<Vec3> &vertices, const std::vector<RopewalkTriangle> &triangles);
