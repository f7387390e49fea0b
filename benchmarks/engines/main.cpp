// Races Ropewalk, ODE and Bullet on one thread at equal accuracy, and prints a table.
//
// Each engine gets the fewest substeps, under any of its settings, that keep the tip within the case's tolerance of
// the reference for the whole run. The reference is Ropewalk with 64 substeps.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <optional>
#include <stdexcept>

#include "engine.hpp"

namespace {

constexpr int kMostSubsteps = 40;
constexpr int kReferenceSubsteps = 64;
constexpr int kTurns = 5;  // of timing, of which the best counts

struct Entry {
  int substeps;
  double value, error;
};

// The farthest that the tip strays, or infinity as soon as it is past the tolerance.
double error_of(Simulation &simulation, const Case &race, const std::vector<Point> &reference) try {
  double worst = 0;
  for (const Point &wanted : reference) {
    simulation.frame();
    const Point tip = simulation.tip();
    const double miss = std::hypot(tip[0] - wanted[0], tip[1] - wanted[1]);
    if (!(miss <= race.tolerance)) return INFINITY;
    worst = std::max(worst, miss);
  }
  return worst;
} catch (const std::runtime_error &) {
  return INFINITY;
}

std::optional<Entry> qualify(const Engine &engine, const Case &single, const std::vector<Point> &reference) {
  for (int substeps = 1; substeps <= kMostSubsteps; substeps++) {
    for (double value : engine.values) {
      const double error = error_of(*engine.start(single, substeps, value), single, reference);
      if (error <= single.tolerance) return Entry{substeps, value, error};
    }
  }
  return std::nullopt;
}

double microseconds_a_frame(const Engine &engine, const Case &race, const Entry &entry) {
  const auto simulation = engine.start(race, entry.substeps, entry.value);
  const auto start = std::chrono::steady_clock::now();
  for (int frame = 0; frame < race.frames; frame++) simulation->frame();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count() / race.frames;
}

}  // namespace

int main() {
  const std::vector<Engine> engines = {ropewalk_engine(), ode_engine(), bullet_engine()};
  // Name, ropes, segments, frames, length, angle, mass per length, EA, EI, load and tolerance.
  const Case cases[] = {{"crane", 1, 100, 600, 20, M_PI / 4, 1.7, 2e7, 0, 5000, 0.2},
                        {"swing", 1, 50, 300, 5, M_PI / 6, 0.1, 1e5, 0.01, 0, 0.05},
                        {"many", 1000, 32, 60, 5, M_PI / 6, 0.1, 1e5, 0.01, 0, 0.05}};
  for (const Case &race : cases) {
    Case single = race;
    single.ropes = 1;
    std::vector<Point> reference;
    const auto fine = engines[0].start(single, kReferenceSubsteps, 0);
    for (int frame = 0; frame < race.frames; frame++) {
      fine->frame();
      reference.push_back(fine->tip());
    }
    std::vector<std::optional<Entry>> entries;
    for (const Engine &engine : engines) entries.push_back(qualify(engine, single, reference));
    std::vector<double> best(engines.size(), INFINITY);
    for (int turn = 0; turn < kTurns; turn++) {
      for (size_t index = 0; index < engines.size(); index++) {
        if (entries[index])
          best[index] = std::min(best[index], microseconds_a_frame(engines[index], race, *entries[index]));
      }
    }
    for (size_t index = 0; index < engines.size(); index++) {
      std::printf("%-6s %-9s", race.name, engines[index].name);
      if (const auto &entry = entries[index]) {
        std::printf("%9.1f us a frame, %5.1f times Ropewalk's; %.3f m off with %d substeps", best[index],
                    best[index] / best[0], entry->error, entry->substeps);
        if (index > 0) std::printf(", %s %g", engines[index].setting, entry->value);
        std::puts("");
      } else {
        std::printf("is not within %g m with %d substeps\n", race.tolerance, kMostSubsteps);
      }
    }
  }
}
