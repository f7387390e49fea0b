#include "timeline.hpp"

#include "survey.hpp"

namespace {

constexpr long WIDEST_SPACING = 64;  // frames: bounds the work of one seek

size_t size_of(const std::vector<Timeline::Reading> &row) { return sizeof row + row.capacity() * sizeof row[0]; }

}  // namespace

Timeline::Timeline(ropewalk::World world, double dt, size_t budget)
    : world_(std::move(world)), dt_(dt), budget_(budget) {
  record();
}

void Timeline::advance() {
  if (edited_) keep();
  if (frame_ < last()) return seek(frame_ + 1);
  const std::optional<ropewalk::Error> failure = step();
  record();
  if (frame_ % spacing_ == 0) keep();
  if (failure) throw *failure;
}

void Timeline::seek(long frame) {
  if (edited_) keep();
  frame = std::clamp(frame, first(), last());
  const auto &[start, key] = *std::prev(keys_.upper_bound(frame));
  if (frame < frame_ || start > frame_) {
    world_ = ropewalk::World::from_snapshot(key.snapshot);
    frame_ = start;
  }
  while (frame_ < frame) step();
}

std::optional<ropewalk::Error> Timeline::step() {
  std::optional<ropewalk::Error> failure;
  try {
    world_.step(dt_);
  } catch (const ropewalk::Error &error) {
    if (error.status() != ROPEWALK_STATUS_NOT_CONVERGED) throw;
    failure = error;
  }
  frame_++;
  return failure;
}

void Timeline::branch() {
  edited_ = true;
  for (auto key = keys_.upper_bound(frame_); key != keys_.end();) key = forget(key);
  for (; last() > frame_; readings_.pop_back()) bytes_ -= size_of(readings_.back());
}

void Timeline::keep() {
  std::vector<uint8_t> snapshot = world_.snapshot();
  Key &key = keys_[frame_];
  bytes_ = bytes_ - key.snapshot.size() + snapshot.size();
  key = {std::move(snapshot), edited_};
  edited_ = false;
  trim();
}

void Timeline::record() {
  std::vector<Reading> &row = readings_.emplace_back();
  for (const Id rope : world_.list(ROPEWALK_KIND_ROPE)) row.push_back({rope, float(peak_tension(world_, rope))});
  if (const auto crowd = crowd_of(world_)) row.push_back({0, float(crowd->walker_count)});
  bytes_ += size_of(row);
}

void Timeline::trim() {
  while (bytes_ > budget_ && spacing_ < WIDEST_SPACING) {
    spacing_ *= 2;
    for (auto key = std::next(keys_.begin()); key != keys_.end();) {
      key = key->second.edited || key->first % spacing_ == 0 ? std::next(key) : forget(key);
    }
  }
  while (bytes_ > budget_ && keys_.size() > 1) forget(keys_.begin());
  for (; first_ < keys_.begin()->first; first_++) {
    bytes_ -= size_of(readings_.front());
    readings_.pop_front();
  }
}

Timeline::Keys::iterator Timeline::forget(Keys::iterator key) {
  bytes_ -= key->second.snapshot.size();
  return keys_.erase(key);
}
