// The past of a world, in bounded memory.
//
// Stepping is deterministic, so any frame can be had again from an earlier snapshot. The timeline keeps one for each
// frame on which the user changed something, and one every few frames between. When memory runs short it first spaces
// the latter out, and then forgets the oldest past.
#pragma once

#include <deque>
#include <map>
#include <ropewalk.hpp>

#include "geometry.hpp"

class Timeline {
 public:
  // What the plot shows of one frame: a rope's peak tension, or with id 0 the number of walkers.
  struct Reading {
    Id id;
    float value;
  };

  Timeline(ropewalk::World world, double dt, size_t budget);

  const ropewalk::World &world() const { return world_; }
  double dt() const { return dt_; }
  long frame() const { return frame_; }
  long first() const { return first_; }
  long last() const { return first_ + long(readings_.size()) - 1; }
  size_t bytes() const { return bytes_; }
  const std::vector<Reading> &readings(long frame) const { return readings_[size_t(frame - first_)]; }

  // Changes the present, which discards the frames after it. If `change` throws, they are kept.
  template <class Change>
  void edit(Change change) {
    change(world_);
    branch();
  }

  // Replays the next frame, or simulates it if there is none. If the solver gives up on a rope, the frame is taken
  // and the error is thrown after that.
  void advance();

  // Goes to the nearest frame that it holds.
  void seek(long frame);

 private:
  struct Key {
    std::vector<uint8_t> snapshot;
    bool edited;
  };
  using Keys = std::map<long, Key>;

  void branch();
  void keep();
  void record();
  void trim();
  Keys::iterator forget(Keys::iterator key);
  std::optional<ropewalk::Error> step();

  ropewalk::World world_;
  double dt_;
  size_t budget_, bytes_ = 0;
  long frame_ = 0, first_ = 0, spacing_ = 8;
  bool edited_ = true;  // since the last snapshot
  Keys keys_;
  std::deque<std::vector<Reading>> readings_;
};
