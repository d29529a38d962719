// What the drivers ask of a model, and the small examples. A state lists the slow values, with the goal's integral if it has
// one, then the fast.
#pragma once
#include <array>
#include <cmath>

constexpr double TURN = 2 * M_PI;

template <int Slow, int Fast> struct Model {
  static constexpr int slow = Slow, fast = Fast, size = Slow + Fast;
  using State = std::array<double, size>;
  // By rows; the last column is the derivative in t.
  using Jacobian = std::array<std::array<double, size + 1>, size>;
  static constexpr double period = 1;
  // The phases between which the rates are smooth, as fractions of the period. The last is the first plus 1.
  static constexpr std::array<double, 2> nodes{0, 1};
  // An adaptive step may not be so long that it misses a whole swing of the forcing.
  static constexpr double longestStep = INFINITY;
  // Added to the first fast state at the start of every period.
  static constexpr double dose = 0;
  // For a time goal, the level that the first slow state must reach.
  static constexpr double level = INFINITY;
  // Averaging needs no more steps than this for the orbit, however many the slow rate needs.
  static constexpr double shootingSteps = INFINITY;
  static constexpr bool linear = true, stiff = false, hasJacobian = false;
  // How many `modes` the rates read. A driver keeps each true while its entry of `gaps` is at least 0.
  static constexpr int switches = 0;
  static State start() { return {}; }
  static double goal(const double *x) { return x[0]; }
};

struct Resonance : Model<1, 2> {
  static constexpr double horizon = 0.6e6, damping = 0.6;
  static State start() {
    const double detuning = -32, friction = damping * TURN, norm = detuning * detuning + friction * friction;
    return {0, -friction / norm, TURN * detuning / norm};
  }
  static void rates(int, double t, const double *x, double *dx) {
    dx[0] = 4e-6 / ((1 + x[0]) * (1 + 64 * x[1] * x[1]));
    dx[1] = x[2];
    dx[2] = std::sin(TURN * t) - damping * x[2] - (TURN * TURN + 32 * (x[0] - 1)) * x[1];
  }
};

struct Sigmoid : Model<1, 2> {
  static constexpr double horizon = 1e6, shootingSteps = 20;
  static void rates(int, double t, const double *x, double *dx) {
    dx[0] = 1e-6 * (std::tanh(500 * x[1] * x[1] - 5) + 1.1) / (1 + x[0]);
    dx[1] = x[2];
    dx[2] = std::sin(TURN * t) - 0.5 * x[2] - (20 * std::tanh(6 - 10 * x[0]) + 21) * x[1];
  }
};

struct Buck : Model<1, 2> {
  static constexpr double period = 1e-5, horizon = 4;
  static constexpr std::array<double, 3> nodes{0, 0.37, 1};
  static State start() { return {25, 0, 0}; }
  static void rates(int piece, double, const double *x, double *dx) {
    const double on = piece == 0, r = 0.12 * (1 + 0.007 * (x[0] - 25));
    dx[0] = (25 * on * r * x[1] * x[1] - (x[0] - 25)) * (1 / 1.5);
    dx[1] = (on * (24 - r * x[1]) - 0.05 * x[1] - x[2]) * (1 / 47e-6);
    dx[2] = (x[1] - x[2] / 2) * (1 / 100e-6);
  }
};

struct Fatigue : Model<2, 2> {
  static constexpr double period = 0.05, horizon = 4e4, level = 0.4;
  static constexpr bool linear = false;
  static void rates(int, double t, const double *x, double *dx) {
    const double square = x[2] * x[2], spring = 150 * 150 * (1 - x[0]) * x[2] * (1 + 0.02 * square);
    dx[0] = 1e-4 * square * square / (1 - x[0]);
    dx[1] = (2e-3 * x[3] * x[3] - x[1]) * (1.0 / 900);
    dx[2] = x[3];
    dx[3] = 6000 * std::sin(TURN * 20 * t) - 2 * 0.12 * 150 * (1 + 0.02 * x[1]) * x[3] - spring;
  }
};

struct Rifampicin : Model<2, 3> {
  static constexpr double period = 24, horizon = 28 * 24, dose = 600;
  static State start() { return {1, 0, 0, 0, 0}; }
  static double goal(const double *x) { return x[1] / horizon; }
  static void rates(int, double, const double *x, double *dx) {
    const double transit = 2 / 0.713, conc = x[4] * (1 / 86.7);
    dx[0] = 0.00369 * (1 + 1.04 * conc / (0.0705 + conc) - x[0]);
    dx[1] = conc;
    dx[2] = -transit * x[2];
    dx[3] = transit * (x[2] - x[3]);
    dx[4] = transit * x[3] - 10 * x[0] * conc;
  }
};

struct Spike : Model<1, 1> {
  static constexpr double period = 2, horizon = 1e5 + 0.7;
  static constexpr std::array<double, 4> nodes{0, 0.613 / 2, 0.615 / 2, 1};
  static State start() { return {1, 0}; }
  static void rates(int piece, double, const double *x, double *dx) {
    dx[0] = 4e-5 * (x[1] * x[1] - 0.1 * x[0]);
    dx[1] = (piece == 1 ? 500 : 0) - x[0] * x[1];
  }
};

struct Stiff : Model<2, 2> {
  static constexpr double horizon = 1e4, eps = 1e-4, rate = 1e4;
  static constexpr bool linear = false, stiff = true, hasJacobian = true;
  static double goal(const double *x) { return x[1]; }
  static void rates(int, double t, const double *x, double *dx) {
    dx[0] = eps * (x[2] * x[2] + x[3] * x[3] - x[0] / 2);
    dx[1] = eps * x[0] * x[2] * x[2];
    dx[2] = -rate * (x[2] - std::sin(TURN * t) - 0.3 * std::tanh(x[3]));
    dx[3] = x[2] - (1 + x[0]) * x[3];
  }
  static Jacobian jacobian(int, double t, const double *x) {
    const double slope = 1 - std::pow(std::tanh(x[3]), 2);
    return {{{-eps / 2, 0, 2 * eps * x[2], 2 * eps * x[3], 0},
             {eps * x[2] * x[2], 0, 2 * eps * x[0] * x[2], 0, 0},
             {0, 0, -rate, 0.3 * rate * slope, rate * TURN * std::cos(TURN * t)},
             {-x[3], 0, 1, -(1 + x[0]), 0}}};
  }
};
