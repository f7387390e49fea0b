// The command line.
#pragma once

#include <string>

constexpr int MIN_WIDTH = 800, MIN_HEIGHT = 500;

struct Options {
  std::string scene, scenes = SANDBOX_SCENES, report;
  int width = 1280, height = 800;
  double memory = 256;  // MB
  bool paused = false, fast = false, help = false;
};

extern const char *const USAGE;

// Throws std::invalid_argument, which says what is wrong.
Options parse_options(int count, char **arguments);
