// The keyboard. Keys are named by where they lie on a US layout.

#include <filesystem>

#include "app.hpp"
#include "glfw.hpp"

const std::vector<KeyInfo> KEY_HELP = {
    {"Right drag, or drag on nothing", "Orbit"},
    {"Middle drag, or Shift and drag", "Pan"},
    {"Wheel, F", "Zoom, frame everything"},
    {"Arrows", "Move the anchor left, right, away and nearer"},
    {"Page Up, Page Down", "Raise and lower the anchor"},
    {"A", "Select the next anchor"},
    {"W, S", "Haul in and pay out, while held"},
    {"J", "Start or stop the jump rope"},
    {"[ and ]", "Its radius"},
    {"- and =", "Its speed"},
    {"Space", "Play or pause"},
    {", and .", "One frame back and forward"},
    {"Home, End", "The first and the last frame"},
    {"B", "Play backwards"},
    {"R, N", "Open the scene afresh, open the next one"},
    {"T", "Colour by tension"},
    {"Escape", "Back to the Drag tool"},
    {"Ctrl+S, Ctrl+Q", "Save, quit"},
    {"H", "This list"},
};

namespace {

constexpr double NOTCH = 1.15;  // the factor by which a key changes the jump rope's radius or speed

void select_next_anchor(Session &session) {
  std::vector<Id> all;
  for (const Id rope : session.world().list(ROPEWALK_KIND_ROPE)) {
    for (const Id anchor : anchors_of(session.world(), rope)) all.push_back(anchor);
  }
  const size_t now = size_t(std::find(all.begin(), all.end(), session.pin) - all.begin());
  if (!all.empty()) session.select(all[now + 1 < all.size() ? now + 1 : 0]);
}

void open_next_scene(App &app) {
  using Path = std::filesystem::path;
  const auto by_name = [](const Path &a, const Path &b) { return a.filename() < b.filename(); };
  const auto after = std::upper_bound(app.scenes.begin(), app.scenes.end(), app.session.path(), by_name);
  app.open(after == app.scenes.end() ? app.scenes.front() : *after);
}

// Keys that go on acting while they are held.
void repeat(App &app, int key) {
  switch (key) {
    case GLFW_KEY_PERIOD:
      return app.step();
    case GLFW_KEY_COMMA:
      return app.scrub(app.session.timeline().frame() - 1);
    case GLFW_KEY_LEFT_BRACKET:
      return app.rigging.adjust_turning(app.session, 1 / NOTCH, 1);
    case GLFW_KEY_RIGHT_BRACKET:
      return app.rigging.adjust_turning(app.session, NOTCH, 1);
    case GLFW_KEY_MINUS:
      return app.rigging.adjust_turning(app.session, 1, 1 / NOTCH);
    case GLFW_KEY_EQUAL:
      return app.rigging.adjust_turning(app.session, 1, NOTCH);
  }
}

void press(App &app, int key) {
  Session &session = app.session;
  switch (key) {
    case GLFW_KEY_SPACE:
      session.playing = !session.playing;
      return;
    case GLFW_KEY_B:
      session.backwards = !session.backwards;
      session.playing = true;
      return;
    case GLFW_KEY_T:
      app.by_tension = !app.by_tension;
      return;
    case GLFW_KEY_H:
      app.help = !app.help;
      return;
    case GLFW_KEY_HOME:
      return app.scrub(session.timeline().first());
    case GLFW_KEY_END:
      return app.scrub(session.timeline().last());
    case GLFW_KEY_R:
      return app.open(std::string(session.path()));
    case GLFW_KEY_N:
      return open_next_scene(app);
    case GLFW_KEY_F:
      return app.camera.frame(stage_of(session.world()));
    case GLFW_KEY_A:
      return select_next_anchor(session);
    case GLFW_KEY_W:
      return app.rigging.run_winch(session, -1);
    case GLFW_KEY_S:
      return app.rigging.run_winch(session, 1);
    case GLFW_KEY_J:
      return app.rigging.toggle_turning(session);
    case GLFW_KEY_ESCAPE:
      app.help = false;
      session.tell("");
      return app.mouse.choose(session, Tool::DRAG);
    default:
      return repeat(app, key);
  }
}

}  // namespace

void handle_key(App &app, KeyEvent event) {
  if (event.action == GLFW_RELEASE) {
    if (event.key != app.winch_key) return;
    app.winch_key = 0;
    app.rigging.run_winch(app.session, 0);
  } else if (event.mods & GLFW_MOD_CONTROL) {
    if (event.key == GLFW_KEY_S) app.session.save(app.file);
    if (event.key == GLFW_KEY_Q) app.quit = true;
  } else if (!ImGui::GetIO().WantTextInput) {
    if (event.key == GLFW_KEY_W || event.key == GLFW_KEY_S) app.winch_key = event.key;
    (event.action == GLFW_PRESS ? press : repeat)(app, event.key);
  }
}

Vec3 held_arrows() {
  if (ImGui::GetIO().WantTextInput) return {0, 0, 0};
  const auto axis = [](int less, int more) { return double(ImGui::IsKeyDown(more) - ImGui::IsKeyDown(less)); };
  return {axis(GLFW_KEY_LEFT, GLFW_KEY_RIGHT), axis(GLFW_KEY_PAGE_DOWN, GLFW_KEY_PAGE_UP),
          axis(GLFW_KEY_UP, GLFW_KEY_DOWN)};
}
