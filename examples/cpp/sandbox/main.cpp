// The sandbox: a window in which to watch a scene, pull at it, rewind it and add to it. This is its frame loop.

#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>

#include <cstdio>
#include <filesystem>
#include <utility>

#include "options.hpp"
#include "renderer.hpp"
#include "widgets.hpp"

namespace {

constexpr float PANEL_WIDTH = 300, TRANSPORT_HEIGHT = 150;
constexpr double LONGEST_FRAME = 0.25;                    // s: time beyond this is not made up for
constexpr int LAYOUT_PASSES = 3;                          // that Dear ImGui needs to lay itself out after an event
constexpr int COARSE_SHADOWS = 768, FINE_SHADOWS = 3072;  // texels along a side

// What GLFW's callbacks gather between frames. Dear ImGui would miss a key that is pressed and released in one.
struct Inbox {
  std::vector<KeyEvent> keys;
  std::string dropped;
};

Inbox &inbox_of(GLFWwindow *window) { return *static_cast<Inbox *>(glfwGetWindowUserPointer(window)); }

GLFWwindow *open_window(const Options &options, Inbox &inbox) {
  glfwSetErrorCallback([](int, const char *text) { std::fprintf(stderr, "sandbox: %s\n", text); });
  if (!glfwInit()) throw std::runtime_error("there is no display to open a window on");
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_SAMPLES, options.fast ? 0 : 4);
  GLFWwindow *const window = glfwCreateWindow(options.width, options.height, "Ropewalk sandbox", nullptr, nullptr);
  if (!window) throw std::runtime_error("cannot open a window with OpenGL 3.3");
  glfwSetWindowSizeLimits(window, MIN_WIDTH, MIN_HEIGHT, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  glfwSetWindowUserPointer(window, &inbox);
  glfwSetKeyCallback(window, [](GLFWwindow *from, int key, int, int action, int mods) {
    inbox_of(from).keys.push_back({key, action, mods});
  });
  glfwSetDropCallback(window, [](GLFWwindow *from, int, const char **paths) { inbox_of(from).dropped = paths[0]; });

  ImGui::CreateContext();
  apply_style();
  ImGui_ImplGlfw_InitForOpenGL(window, true);
  ImGui_ImplOpenGL3_Init("#version 330 core");
  return window;
}

// Begins with "", which is the empty floor.
std::vector<std::string> list_scenes(App &app, const std::string &folder) {
  std::vector<std::string> paths = {""};
  app.session.attempt([&] {
    for (const auto &entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() == ".toml") paths.push_back(entry.path().lexically_normal().string());
    }
  });
  std::sort(paths.begin(), paths.end());
  return paths;
}

// Lays out the window, and acts on what was done in it.
void interact(App &app, Inbox &inbox, double seconds) {
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  const ImVec2 view = {std::max(window.x - PANEL_WIDTH, 1.f), std::max(window.y - TRANSPORT_HEIGHT, 1.f)};
  app.camera.corner = {PANEL_WIDTH, 0};
  app.camera.size = view;
  if (!inbox.dropped.empty()) app.open(std::exchange(inbox.dropped, ""));
  app.wish = held_arrows();
  for (const KeyEvent key : std::exchange(inbox.keys, {})) app.session.attempt([&] { handle_key(app, key); });
  app.session.attempt([&] { app.mouse.update(app.session, app.camera); });
  app.session.play(seconds, [&] { app.steer(); });
  app.controls.clear();
  show_panel(app, {0, 0}, {PANEL_WIDTH, window.y});
  show_transport(app, {PANEL_WIDTH, view.y}, {view.x, TRANSPORT_HEIGHT});
  show_overlay(app);
}

void fit_to_scene(App &app) {
  app.camera.frame(app.session.stage());
  app.rigging.reset(app.session);
  app.mouse.size = float(app.session.stage().bounds.radius() / 5);
}

void draw_view(const App &app, Renderer &renderer) {
  Picture picture;
  picture.origin = app.camera.target();
  picture.by_tension = app.by_tension;
  picture.full_tension = app.full_tension;
  paint_world(picture, app.session, app.camera);
  paint_crowd(picture, app.session);
  app.mouse.paint(picture, app.session, app.camera);
  renderer.draw(picture, app.session, app.camera);
}

void run(const Options &options) {
  Inbox inbox;
  GLFWwindow *const window = open_window(options, inbox);
  Renderer renderer(options.fast ? COARSE_SHADOWS : FINE_SHADOWS);
  App app(size_t(options.memory * 1e6));
  app.scenes = list_scenes(app, options.scenes);
  const auto welcome = std::filesystem::path(options.scenes) / "garrido-jump-rope.toml";
  if (!options.scene.empty()) {
    app.open(options.scene);
  } else if (std::filesystem::exists(welcome)) {
    app.open(welcome.string());
  }
  app.session.playing = !options.paused;

  long generation = 0, keys_handled = 0;
  while (!glfwWindowShouldClose(window) && !app.quit) {
    // While it is paused, it draws only after an event.
    const bool idle = !app.session.playing && generation != 0;
    idle ? glfwWaitEvents() : glfwPollEvents();
    keys_handled += long(inbox.keys.size());
    for (int pass = 0; pass == 0 || (pass < LAYOUT_PASSES && !app.session.playing); pass++) {
      ImGui_ImplOpenGL3_NewFrame();
      ImGui_ImplGlfw_NewFrame();
      ImGui::NewFrame();
      interact(app, inbox, idle ? 0 : std::min(double(ImGui::GetIO().DeltaTime), LONGEST_FRAME));
      ImGui::Render();
      if (std::exchange(generation, app.session.generation()) != app.session.generation()) fit_to_scene(app);
    }
    app.session.attempt([&] { draw_view(app, renderer); });
    ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
    glfwSwapBuffers(window);
    if (!options.report.empty()) app.session.attempt([&] { write_report(app, options.report, keys_handled); });
  }
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

}  // namespace

int main(int count, char **arguments) {
  try {
    const Options options = parse_options(count, arguments);
    if (options.help) return std::fputs(USAGE, stdout) < 0;
    run(options);
    return 0;
  } catch (const std::invalid_argument &error) {
    std::fprintf(stderr, "sandbox: %s\n\n%s", error.what(), USAGE);
    return 2;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "sandbox: %s\n", error.what());
    return 1;
  }
}
