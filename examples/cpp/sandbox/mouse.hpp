// What the mouse does in the view: the camera, and the tools.
#pragma once

#include "hand.hpp"
#include "picture.hpp"

enum class Tool { DRAG, CUT, MOVE, ERASE, BOX, BALL, POST, BAR, WALKERS, GOAL, BARRIER, DOOR };

inline bool marks_area(Tool tool) { return tool >= Tool::WALKERS; }
inline bool places_solid(Tool tool) { return tool >= Tool::BOX && tool <= Tool::BAR; }

struct ToolInfo {
  const char *name, *hint;
};

// In the order of Tool.
constexpr ToolInfo TOOLS[] = {
    {"Drag", "Drag a rope or an anchor. Click a door to work it, or a walker to select its team."},
    {"Cut", "Click a rope to cut it."},
    {"Move", "Drag an obstacle or a barrier."},
    {"Erase", "Click an obstacle, a barrier, a walker or an anchor."},
    {"Box", "Click to place a box."},
    {"Ball", "Click to place a ball."},
    {"Post", "Click to place an upright post."},
    {"Bar", "Click to place a level bar, which points away from you."},
    {"Walkers", "Drag over the floor where the walkers start, and then over their goal."},
    {"Goal", "Drag over the floor to give the selected team a new goal."},
    {"Barrier", "Drag over the floor to block it."},
    {"Door", "Drag over the floor to make a door."},
};

class Mouse {
 public:
  // Acts on the mouse as Dear ImGui has it this frame.
  void update(Session &session, Camera &camera);
  void steer(Session &session) { hand_.steer(session); }
  // Shows what a click or the present drag would make.
  void paint(Picture &picture, const Session &session, const Camera &camera) const;

  Tool tool() const { return tool_; }
  const char *hint() const { return start_ ? "Now drag over their goal." : TOOLS[int(tool_)].hint; }
  // This also gives up whatever was under way.
  void choose(Session &session, Tool tool);

  float size = 1;    // of new obstacles, m
  int walkers = 12;  // in a new team

 private:
  void press(Session &session, const Camera &camera);
  void drag(Session &session, Camera &camera);
  void finish_area(Session &session);
  void move_thing(Session &session, Vec3 shift);
  std::optional<Solid> new_solid(const Session &session, const Camera &camera) const;
  RopewalkArea area(const Session &session) const;

  enum class Gesture { NONE, ORBIT, PAN, ROPE, THING, AREA } gesture_ = Gesture::NONE;
  Tool tool_ = Tool::DRAG;
  Hand hand_;
  Id thing_ = 0;                       // that is being moved
  Vec3 from_ = {}, to_ = {};           // where the drag began, and where it is
  Vec3 normal_ = {};                   // of the plane in which it moves
  Vec3 place_ = {};                    // where the obstacle that is being moved has been sent
  std::optional<RopewalkArea> start_;  // of a team that has no goal yet
  bool hovering_ = false;
};
