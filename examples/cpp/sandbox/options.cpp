#include "options.hpp"

#include <cstdio>
#include <stdexcept>

const char *const USAGE = R"(Usage: sandbox [OPTIONS] [SCENE]

Opens a scene file or a MoorDyn input file in a window. Press H there for the keys.

  --scenes FOLDER  The scenes to list. Default: the examples
  --size WxH       The window, from 800x500 to 8000x8000. Default: 1280x800
  --memory MB      The most that the past may take, from 0.01 to 100000. Default: 256
  --paused         Starts paused
  --fast           No antialiasing and coarse shadows, for a machine without a GPU
  --report FILE    Writes the state there as JSON after each frame that is drawn
  --help           Prints this
)";

Options parse_options(int count, char **arguments) {
  Options options;
  for (int i = 1; i < count; i++) {
    const std::string word = arguments[i];
    const auto value = [&] {
      if (++i == count) throw std::invalid_argument(word + " needs a value");
      return arguments[i];
    };
    const auto require = [&](bool good) {
      if (!good) throw std::invalid_argument(word + " cannot be \"" + arguments[i] + "\"");
    };
    char rest;
    if (word == "--scenes") {
      options.scenes = value();
    } else if (word == "--report") {
      options.report = value();
    } else if (word == "--size") {
      require(std::sscanf(value(), "%4dx%4d%c", &options.width, &options.height, &rest) == 2);
      require(options.width >= MIN_WIDTH && options.height >= MIN_HEIGHT && options.width <= 8000 &&
              options.height <= 8000);
    } else if (word == "--memory") {
      require(std::sscanf(value(), "%lf%c", &options.memory, &rest) == 1);
      require(options.memory >= 0.01 && options.memory <= 1e5);
    } else if (word == "--paused") {
      options.paused = true;
    } else if (word == "--fast") {
      options.fast = true;
    } else if (word == "--help" || word == "-h") {
      options.help = true;
    } else if (word[0] == '-') {
      throw std::invalid_argument("there is no option " + word);
    } else if (options.scene.empty()) {
      options.scene = word;
    } else {
      throw std::invalid_argument("it opens one scene at a time");
    }
  }
  return options;
}
