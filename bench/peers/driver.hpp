// What the drivers share. Each is called as `DRIVER MODEL METHOD SETTING SHORTENING` and prints the goal and the
// median seconds of a run. Shortening by N makes the slow rates N times larger and the horizon N times shorter.
#pragma once
#include "models.hpp"
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

struct Request {
  std::string method;
  double setting, shortening;
};

template <class M> inline void shortenedRates(double shortening, int piece, double t, const double *x, double *dx) {
  M::rates(piece, t, x, dx);
  for (int i = 0; i < M::slow; i++) dx[i] *= shortening;
}

// The same, as Odeint wants it.
template <class M> struct Rates {
  double shortening;
  int piece;
  template <class X, class D> void operator()(const X &x, D &dx, double t) const {
    shortenedRates<M>(shortening, piece, t, &x[0], &dx[0]);
  }
};

// Equal steps through one piece, at about `perPeriod` a period.
template <class M, class Stepper, class System>
void fixedSteps(Stepper &stepper, System system, typename M::State &x, double from, double to, double perPeriod) {
  const int steps = std::max(1.0, std::round(perPeriod * (to - from) / M::period));
  const double h = (to - from) / steps;
  for (int n = 0; n < steps; n++) stepper.do_step(system, x, from + n * h, h);
}

// Calls `advance(x, from, to)` and returns `to`, or the time at which a rising first slow state met the goal's level.
template <class M, class Advance> double advanceToLevel(Advance advance, typename M::State &x, double from, double to) {
  const auto before = x;
  advance(x, from, to);
  if (!(x[0] >= M::level)) return to;
  double low = from, lowGap = before[0] - M::level, high = to, highGap = x[0] - M::level, root = to;
  for (int iteration = 0; iteration < 40; iteration++) {
    root = low + (high - low) * lowGap / (lowGap - highGap);
    auto trial = before;
    advance(trial, from, root);
    const double gap = trial[0] - M::level;
    if (std::abs(gap) < 1e-13) break;
    (gap < 0 ? low : high) = root;
    (gap < 0 ? lowGap : highGap) = gap;
  }
  return root;
}

// Calls `visit(piece, origin, from, to)` for every smooth piece until it returns false. `from` and `to` count from
// `origin`, the start of the period, so that the forcing's argument stays small.
template <class M, class Visit> void forEachPiece(double horizon, Visit visit) {
  for (long cycle = 0; cycle * M::period < horizon; cycle++) {
    const double origin = cycle * M::period;
    for (size_t piece = 0; piece + 1 < M::nodes.size(); piece++) {
      const double from = M::nodes[piece] * M::period, to = std::min(M::nodes[piece + 1] * M::period, horizon - origin);
      if (to - from > 1e-9 * M::period && !visit(int(piece), origin, from, to)) return;
    }
  }
}

template <class Run> int printTimed(Run run) {
  using Clock = std::chrono::steady_clock;
  std::vector<double> seconds;
  volatile double value = 0;
  for (double total = 0; total < 0.02 || (seconds.size() < 3 && total < 0.2); total += seconds.back()) {
    const auto start = Clock::now();
    value = run();
    seconds.push_back(std::chrono::duration<double>(Clock::now() - start).count());
  }
  std::sort(seconds.begin(), seconds.end());
  std::printf("%.17g %.6g\n", value, seconds[(seconds.size() - 1) / 2]);
  return 0;
}

// `prepare(model, request)` returns the function to be timed.
template <class Prepare> int drive(int argc, char **argv, Prepare prepare) {
  const std::string name = argc == 5 ? argv[1] : "";
  auto time = [&](auto model) {
    const Request request{argv[2], std::atof(argv[3]), std::atof(argv[4])};
    return printTimed(prepare(model, request));
  };
  if (name == "resonance") return time(Resonance{});
  if (name == "sigmoid") return time(Sigmoid{});
  if (name == "buck") return time(Buck{});
  if (name == "fatigue") return time(Fatigue{});
  if (name == "rifampicin") return time(Rifampicin{});
  if (name == "spike") return time(Spike{});
  if (name == "stiff") return time(Stiff{});
  std::fprintf(stderr, "Usage: %s MODEL METHOD SETTING SHORTENING\n", argv[0]);
  return 2;
}
