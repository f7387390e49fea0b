// The open scene: its timeline, how it is being played, what is selected, and what went wrong.
#pragma once

#include <functional>
#include <string>

#include "survey.hpp"
#include "timeline.hpp"

// The name of the pin by which the mouse holds a rope.
constexpr const char *GRIP = "(mouse)";

class Session {
 public:
  using Change = std::function<void(World &)>;

  struct Notice {
    std::string text;
    bool error = false;
  };

  explicit Session(size_t memory);

  const World &world() const { return timeline_.world(); }
  const Timeline &timeline() const { return timeline_; }
  const Stage &stage() const { return stage_; }
  const std::string &path() const { return path_; }
  const Notice &notice() const { return notice_; }
  // Rises each time that a scene is opened.
  long generation() const { return generation_; }

  // Opens a scene file, or an empty floor if `path` is empty. If that fails, the open scene stays.
  bool open(const std::string &path);
  void save(const std::string &path);

  // Each of these shows an error and returns false if it fails. `edit` is for one call to the library, which changes
  // nothing if it fails. `rehearse` works on a copy, and takes that only if the solver can step it.
  bool attempt(const std::function<void()> &action);
  bool edit(const Change &change);
  bool rehearse(const Change &change);

  // Removes the mouse's pin, if it is there.
  void let_go();

  // Plays for `seconds` of the wall clock, and calls `steer` before each step forwards.
  void play(double seconds, const std::function<void()> &steer);
  // Pauses, and takes one step.
  void step(const std::function<void()> &steer);
  void seek(long frame);

  void tell(const std::string &text, bool error = false) { notice_ = {text, error}; }

  // Selects a rope with one of its anchors, or a pin with its rope.
  void select(Id thing);

  bool playing = true, backwards = false;
  float speed = 1;
  Id rope = 0, pin = 0, team = 0;  // selected; 0 if there is none
  bool gripping = false;           // whether the mouse holds a rope

 private:
  void advance();
  void mend_selection();

  size_t memory_;
  Timeline timeline_;
  Stage stage_;
  RopewalkSceneSettings settings_ = ropewalk_scene_settings_default();
  std::string path_;
  Notice notice_;
  long generation_ = 0;
  double owed_ = 0;  // frames
};
