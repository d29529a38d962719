// Location of switches for a one-step method, which Odeint leaves to its user.
#pragma once
#include "driver.hpp"

// The rates are continuous across the models' switches, or nearly so. A root that is off by this share of a step then
// costs about the square of it.
constexpr double ROOT_TOLERANCE = 1e-6;

// After a step of length h from `before` at t to `x`, with the modes held: if a switch has changed sides, finds the first
// root on the step's Hermite cubic, calls `retake(length)` to put `x` there, and flips the modes. Returns the length.
template <class M, class Retake>
double cutAtRoot(Rates<M> rates, const typename M::State &before, typename M::State &x, double t, double h, Retake retake) {
  if constexpr (M::switches == 0) return h;
  else {
    using Gaps = std::array<double, M::switches>;
    Gaps lowGaps, highGaps, gaps;
    auto crossed = [](const Gaps &at, int k) { return (at[k] >= 0) != M::modes[k]; };
    M::gaps(rates.piece, t + h, x.data(), highGaps.data());
    bool any = false;
    for (int k = 0; k < M::switches; k++) any |= crossed(highGaps, k);
    if (!any) return h;

    // A switch that was on its other side from the start has no root here.
    M::gaps(rates.piece, t, before.data(), lowGaps.data());
    for (int k = 0; k < M::switches; k++)
      if (crossed(lowGaps, k) && crossed(highGaps, k)) M::modes[k] = !M::modes[k];
    auto firstRoot = [&](const Gaps &high, double weight) {
      double share = INFINITY;
      for (int k = 0; k < M::switches; k++)
        if (crossed(high, k) && !crossed(lowGaps, k)) share = std::min(share, lowGaps[k] / (lowGaps[k] - weight * high[k]));
      return share;
    };
    if (std::isinf(firstRoot(highGaps, 1))) return h;

    typename M::State first, last, between;
    rates(before, first, t);
    rates(x, last, t + h);
    // The Illinois method: the end that stays put twice running has its weight halved.
    double low = 0, high = 1, weight = 1;
    for (int side = 0, iteration = 0; high - low > ROOT_TOLERANCE && iteration < 60; iteration++) {
      const double guess = low + (high - low) * firstRoot(highGaps, weight);
      const double s = std::clamp(guess, low + 0.4 * ROOT_TOLERANCE, high - 0.4 * ROOT_TOLERANCE);
      for (int i = 0; i < M::size; i++) {
        const double gain = x[i] - before[i];
        between[i] = before[i] + s * gain + s * (s - 1) * ((1 - 2 * s) * gain + h * ((s - 1) * first[i] + s * last[i]));
      }
      M::gaps(rates.piece, t + s * h, between.data(), gaps.data());
      const int moved = std::isinf(firstRoot(gaps, 1)) ? -1 : 1;
      (moved > 0 ? high : low) = s;
      (moved > 0 ? highGaps : lowGaps) = gaps;
      weight = moved != side ? 1 : moved > 0 ? 2 * weight : weight / 2;
      side = moved;
    }
    x = before;
    retake(high * h);
    for (int k = 0; k < M::switches; k++)
      if (crossed(highGaps, k) && !crossed(lowGaps, k)) M::modes[k] = !M::modes[k];
    return high * h;
  }
}
