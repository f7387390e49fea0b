#include "session.hpp"

#include <chrono>

namespace {

constexpr const char *EMPTY_SCENE = "[crowd]\nfloor = [[-10, -7, 10, 7]]\n";
// Stepping gives way to drawing after this long, and the simulation then runs slower than was asked.
constexpr std::chrono::milliseconds PATIENCE(40);

// A frame from the middle of a drag still has the mouse's pin in it.
void drop_grip(World &world) {
  Id grip;
  if (ropewalk_world_find(world.handle(), ROPEWALK_KIND_PIN, GRIP, &grip, nullptr) == ROPEWALK_STATUS_OK) {
    world.remove(grip);
  }
}

Id first_of(const std::vector<Id> &ids) { return ids.empty() ? 0 : ids.front(); }

}  // namespace

Session::Session(size_t memory) : memory_(memory), timeline_(World(), 1, memory) { open(""); }

bool Session::open(const std::string &path) {
  return attempt([&] {
    const auto scene = path.empty() ? ropewalk::Scene::parse(EMPTY_SCENE) : ropewalk::Scene::load(path);
    const RopewalkSceneSettings settings = scene.get(ropewalk_scene_get_settings);
    timeline_ = Timeline(scene.build(), 1 / settings.rate, memory_);
    settings_ = settings;
    stage_ = stage_of(world());
    path_ = path;
    generation_++;
    rope = pin = team = 0;
    backwards = gripping = false;
    mend_selection();
    tell(world().notes());
  });
}

void Session::save(const std::string &path) {
  attempt([&] {
    World copy = world().clone();
    drop_grip(copy);
    ropewalk::Scene scene(copy);
    RopewalkSceneSettings settings = scene.get(ropewalk_scene_get_settings);
    settings.duration = settings_.duration;
    settings.rate = settings_.rate;
    scene.call(ropewalk_scene_set_settings, &settings);
    scene.save(path);
    tell("Saved " + path);
  });
}

bool Session::attempt(const std::function<void()> &action) {
  try {
    action();
    return true;
  } catch (const std::exception &error) {
    tell(error.what(), true);
    return false;
  }
}

bool Session::edit(const Change &change) {
  return attempt([&] {
    timeline_.edit(change);
    if (!gripping) timeline_.edit(drop_grip);
    backwards = false;
    mend_selection();
  });
}

bool Session::rehearse(const Change &change) {
  return edit([&](World &world) {
    World changed = world.clone();
    change(changed);
    RopewalkError error;
    const RopewalkStatus status = ropewalk_world_step(changed.clone().handle(), timeline_.dt(), &error);
    if (status != ROPEWALK_STATUS_OK && status != ROPEWALK_STATUS_NOT_CONVERGED) throw ropewalk::Error(error);
    world = std::move(changed);
  });
}

void Session::let_go() {
  gripping = false;
  edit(drop_grip);
}

void Session::play(double seconds, const std::function<void()> &steer) {
  owed_ = playing ? owed_ + seconds * speed / timeline_.dt() : 0;
  long frames = long(owed_);
  owed_ -= double(frames);
  if (backwards && frames > 0) {
    seek(timeline_.frame() - frames);
    if (timeline_.frame() == timeline_.first()) playing = backwards = false;
    return;
  }
  const auto deadline = std::chrono::steady_clock::now() + PATIENCE;
  for (; frames > 0 && playing && std::chrono::steady_clock::now() < deadline; frames--) {
    steer();
    advance();
  }
}

void Session::step(const std::function<void()> &steer) {
  playing = false;
  steer();
  advance();
}

void Session::advance() {
  playing &= attempt([&] { timeline_.advance(); });
  attempt([&] {
    mend_selection();
    for (const RopewalkEvent &event : world().read(ropewalk_world_get_events)) {
      if (event.kind == ROPEWALK_EVENT_KIND_PARTED) tell("The rope \"" + world().name(event.id) + "\" parted.");
      if (event.kind == ROPEWALK_EVENT_KIND_STOPPED) {
        tell("\"" + world().name(event.other) + "\" has reached \"" + world().name(event.id) + "\".");
      }
    }
  });
}

void Session::seek(long frame) {
  attempt([&] {
    timeline_.seek(frame);
    mend_selection();
  });
}

void Session::select(Id thing) {
  if (ropewalk_id_kind(thing) == ROPEWALK_KIND_PIN) {
    pin = thing;
    rope = world().get(ropewalk_pin_get_state, pin).rope;
  } else if (thing != rope) {
    rope = thing;
    const std::vector<Id> anchors = anchors_of(world(), rope);
    if (!anchors.empty()) pin = anchors.front();
    for (const Id anchor : anchors) {
      const RopewalkPinDef def = world().get(ropewalk_pin_get_def, anchor);
      if (is_set(def.winch) || def.winch_row_count) pin = anchor;
    }
  }
}

void Session::mend_selection() {
  if (!exists(world(), rope)) select(first_of(world().list(ROPEWALK_KIND_ROPE)));
  if (!exists(world(), pin)) pin = first_of(anchors_of(world(), rope));
  if (!exists(world(), team)) team = first_of(crowd_list(world(), ROPEWALK_KIND_TEAM));
}
