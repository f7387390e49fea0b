// Draws a crowd: walls, barriers, doors, goals and walkers.

#include "picture.hpp"

namespace {

constexpr Colour WALL = {0.50f, 0.54f, 0.61f}, BARRIER = {0.66f, 0.50f, 0.33f};
constexpr Colour SHUT = {0.85f, 0.22f, 0.18f}, OPEN = {0.25f, 0.75f, 0.40f, 0.6f};
constexpr Colour TEAMS[] = {{0.13f, 0.45f, 0.85f}, {0.92f, 0.42f, 0.13f}, {0.16f, 0.64f, 0.42f},
                            {0.66f, 0.30f, 0.75f}, {0.90f, 0.72f, 0.10f}, {0.85f, 0.25f, 0.45f}};

// One box for each run of wall in a row, and a kerb round the floor.
void paint_walls(Picture &picture, const World &world, const RopewalkCrowdState &crowd, const Frame &level) {
  const std::vector<RopewalkCover> cells = world.read(ropewalk_crowd_get_cells);
  const auto [x0, y0, x1, y1] = crowd.bounds;
  const double cell = crowd.cell, kerb = cell / 4;
  for (size_t row = 0; row < crowd.rows; row++) {
    const RopewalkCover *const line = &cells[row * crowd.columns];
    const double y = y0 + double(row) * cell;
    for (size_t column = 0; column < crowd.columns; column++) {
      const size_t start = column;
      while (column < crowd.columns && line[column] == ROPEWALK_COVER_WALL) column++;
      if (column == start) continue;
      picture.add(level, {x0 + double(start) * cell, y, x0 + double(column) * cell, y + cell}, WALL_HEIGHT * cell,
                  WALL);
    }
  }
  picture.add(level, crowd.bounds, 0, {1, 1, 1, 0.35f});
  for (const double x : {x0 - kerb, x1}) picture.add(level, {x, y0 - kerb, x + kerb, y1 + kerb}, kerb, WALL);
  for (const double y : {y0 - kerb, y1}) picture.add(level, {x0, y, x1, y + kerb}, kerb, WALL);
}

}  // namespace

void paint_crowd(Picture &picture, const Session &session) {
  const World &world = session.world();
  const Frame &level = session.stage().level;
  const auto crowd = crowd_of(world);
  if (!crowd) return;
  paint_walls(picture, world, *crowd, level);
  for (const Id barrier : world.list(ROPEWALK_KIND_CROWD_OBSTACLE)) {
    picture.add(level, world.get(ropewalk_crowd_obstacle_get_area, barrier), BARRIER_HEIGHT * crowd->cell, BARRIER);
  }
  for (const Id door : world.list(ROPEWALK_KIND_DOOR)) {
    const bool open = world.get(ropewalk_door_get_open, door);
    picture.add(level, world.get(ropewalk_door_get_def, door).area, open ? 0 : DOOR_HEIGHT * crowd->cell,
                open ? OPEN : SHUT);
  }

  std::map<Id, Colour> colours;
  for (const Id team : world.list(ROPEWALK_KIND_TEAM)) {
    Colour colour = TEAMS[colours.size() % std::size(TEAMS)];
    colours[team] = colour;
    const RopewalkTeamDef def = world.get(ropewalk_team_get_def, team);
    colour.a = team == session.team ? 0.55f : 0.35f;
    for (size_t i = 0; i < def.goal_count; i++) picture.add(level, def.goals[i], 0, colour);
    colour.a = 0.12f;
    for (size_t i = 0; i < def.via_count; i++) picture.add(level, def.via[i], 0, colour);
  }
  for (const RopewalkWalkerState &walker : walkers_of(world)) {
    const Vec3 ahead = level.to_world({std::cos(walker.heading), std::sin(walker.heading), 0});
    const Frame frame = {level.to_world({walker.position.x, walker.position.y, 0}), ahead, cross(level.z, ahead),
                         level.z};
    picture.add(Picture::WALKER, frame.scaled(WALKER_HEIGHT * crowd->cell / FIGURE_HEIGHT), colours[walker.team]);
  }
}
