// What the drivers share. Each is called as `DRIVER MODEL METHOD SETTING FLOOR SHORTENING LIMIT`, and prints one line:
// the goal, the median seconds of a run by the clock and by the processor, its counts of evaluations, Jacobians and
// steps, and the states at the end. The absolute tolerance is FLOOR times the relative one. Shortening by N makes the
// slow rates N times larger and the horizon N times shorter. After LIMIT seconds of the processor, a signal ends it.
#pragma once
#include "models.hpp"
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <string>
#include <sys/time.h>
#include <vector>
#ifdef EMITTED
#include EMITTED
#endif

struct Request {
  std::string method;
  double setting, floor, shortening;
};

// What a run leaves behind, beside its goal.
struct Record {
  long evaluations, jacobians, steps;
  std::vector<double> end;
};
inline Record record;

template <class M> double finish(const typename M::State &x) {
  record.end.assign(x.begin(), x.end());
  return M::goal(x.data());
}

template <class M> inline void shortenedRates(double shortening, int piece, double t, const double *x, double *dx) {
  record.evaluations++;
  M::rates(piece, t, x, dx);
  for (int i = 0; i < M::slow; i++) dx[i] *= shortening;
}

template <class M> typename M::Jacobian shortenedJacobian(double shortening, int piece, double t, const double *x) {
  record.jacobians++;
  auto rows = M::jacobian(piece, t, x);
  for (int i = 0; i < M::slow; i++)
    for (double &entry : rows[i]) entry *= shortening;
  return rows;
}

// Gives every mode the side that its switch is on.
template <class M> void settleModes(int piece, double t, const double *x) {
  if constexpr (M::switches > 0) {
    std::array<double, M::switches> gaps;
    M::gaps(piece, t, x, gaps.data());
    for (int k = 0; k < M::switches; k++) M::modes[k] = gaps[k] >= 0;
  }
}

// The rates as Odeint wants them.
template <class M> struct Rates {
  double shortening;
  int piece;
  template <class X, class D> void operator()(const X &x, D &dx, double t) const {
    shortenedRates<M>(shortening, piece, t, &x[0], &dx[0]);
  }
};

// Calls `step(t, h)` for equal steps through one piece, at about `perPeriod` a period.
template <class M, class Step> void fixedSteps(double from, double to, double perPeriod, Step step) {
  const int steps = std::max(1.0, std::round(perPeriod * (to - from) / M::period));
  const double h = (to - from) / steps;
  for (int n = 0; n < steps; n++) step(from + n * h, h);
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
  for (long cycle = M::nodes[0] > 0 ? -1 : 0; cycle * M::period < horizon; cycle++) {
    const double origin = cycle * M::period;
    for (size_t piece = 0; piece + 1 < M::nodes.size(); piece++) {
      const double from = std::max(M::nodes[piece] * M::period, -origin);
      const double to = std::min(M::nodes[piece + 1] * M::period, horizon - origin);
      if (to - from > 1e-9 * M::period && !visit(int(piece), origin, from, to)) return;
    }
  }
}

template <class Run> int printTimed(Run run) {
  using Clock = std::chrono::steady_clock;
  std::vector<double> seconds;
  volatile double value = 0;
  const auto began = std::clock();
  for (double total = 0; total < 0.02 || (seconds.size() < 3 && total < 0.1); total += seconds.back()) {
    record = {};
    const auto start = Clock::now();
    value = run();
    seconds.push_back(std::chrono::duration<double>(Clock::now() - start).count());
  }
  const double processor = double(std::clock() - began) / CLOCKS_PER_SEC / seconds.size();
  std::sort(seconds.begin(), seconds.end());
  std::printf("%.17g %.6g %.6g", value, seconds[(seconds.size() - 1) / 2], processor);
  std::printf(" %ld %ld %ld", record.evaluations, record.jacobians, record.steps);
  for (double state : record.end) std::printf(" %.17g", state);
  std::printf("\n");
  return 0;
}

// `prepare(model, request)` returns the function to be timed.
template <class Prepare> int drive(int argc, char **argv, Prepare prepare) {
  const std::string name = argc == 7 ? argv[1] : "";
  auto time = [&](auto model) {
    const Request request{argv[2], std::atof(argv[3]), std::atof(argv[4]), std::atof(argv[5])};
    const long microseconds = 1e6 * std::atof(argv[6]);
    const itimerval limit{{}, {microseconds / 1000000, int(microseconds % 1000000)}};
    setitimer(ITIMER_VIRTUAL, &limit, nullptr);
    return printTimed(prepare(model, request));
  };
#ifdef EMITTED
  if (name == "plain") return time(Plain{});
  if (name == "located") return time(Located{});
#else
  if (name == "resonance") return time(Resonance{});
  if (name == "sigmoid") return time(Sigmoid{});
  if (name == "buck") return time(Buck{});
  if (name == "fatigue") return time(Fatigue{});
  if (name == "rifampicin") return time(Rifampicin{});
  if (name == "spike") return time(Spike{});
  if (name == "stiff") return time(Stiff{});
#endif
  std::fprintf(stderr, "Usage: %s MODEL METHOD SETTING FLOOR SHORTENING LIMIT\n", argv[0]);
  return 2;
}
