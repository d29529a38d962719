// Boost.Odeint through every period. SETTING is the steps a period of a fixed method, else the tolerance.
#include "roots.hpp"
#include <boost/numeric/odeint.hpp>

namespace odeint = boost::numeric::odeint;
namespace ublas = boost::numeric::ublas;

// `advance(rates, x, from, to)` integrates within one piece.
template <class M, class Advance> double march(const Request &request, Advance advance) {
  auto x = M::start();
  double reached = NAN;
  settleModes<M>(0, 0, x.data());
  forEachPiece<M>(M::horizon / request.shortening, [&](int piece, double origin, double from, double to) {
    if (piece == 0) x[M::slow] += M::dose;
    const Rates<M> rates{request.shortening, piece};
    reached = origin + advanceToLevel<M>([&](auto &y, double a, double b) { advance(rates, y, a, b); }, x, from, to);
    return x[0] < M::level && std::isfinite(x[M::size - 1]);
  });
  if (!std::isfinite(x[M::size - 1])) return NAN;
  return std::isfinite(M::level) && x[0] >= M::level ? reached * request.shortening : finish<M>(x);
}

template <class M, class Stepper> double fixed(const Request &request, Stepper stepper) {
  return march<M>(request, [&](Rates<M> rates, auto &x, double from, double to) {
    fixedSteps<M>(from, to, request.setting, [&](double t, double h) {
      auto step = [&](double length) { record.steps++, stepper.do_step(rates, x, t, length); };
      for (double taken = 0; h > 0; t += taken, h -= taken) {
        const auto before = x;
        step(h);
        taken = cutAtRoot<M>(rates, before, x, t, h, step);
      }
    });
  });
}

// Keeps the step size from one piece to the next, which Odeint's own integrate_adaptive forgets.
// `attempt(rates, x, t, h)` is a controlled stepper's try_step, and `plain` the same without the control.
template <class M, class Attempt, class Plain> double controlled(const Request &request, Attempt attempt, Plain plain) {
  double h = M::period / 1000;
  return march<M>(request, [&](Rates<M> rates, auto &x, double t, double to) {
    while (to - t > 1e-14 * to) {
      const bool clipped = h > to - t;
      const auto before = x;
      double trial = clipped ? to - t : h, end = t;
      bool accepted = attempt(rates, x, end, trial) == odeint::success;
      record.steps++;
      // Odeint accepts a step whose error is not a number.
      if (!std::isfinite(x[M::size - 1])) {
        if (end - t < 1e-12 * M::period) return;
        x = before, trial = (end - t) / 5, accepted = false;
      }
      if (!accepted || !clipped) h = std::min(trial, M::longestStep);
      auto retake = [&](double length) { record.steps++, plain(rates, x, t, length); };
      if (accepted) t += cutAtRoot<M>(rates, before, x, t, end - t, retake);
    }
  });
}

template <class M, class Stepper> double embedded(const Request &request, Stepper stepper) {
  auto control = odeint::make_controlled(request.floor * request.setting, request.setting, stepper);
  return controlled<M>(
      request, [&](Rates<M> rates, auto &x, double &t, double &h) { return control.try_step(rates, x, t, h); },
      [&](Rates<M> rates, auto &x, double t, double h) { stepper.do_step(rates, x, t, h); });
}

// The time is carried as one more state, so that the method sees an autonomous system.
template <class M> double rosenbrock(const Request &request) {
  using Vector = ublas::vector<double>;
  auto control = odeint::make_controlled<odeint::rosenbrock4<double>>(request.floor * request.setting, request.setting);
  Vector state(M::size + 1), error(M::size + 1);
  auto extended = [&](Rates<M> rates, auto &x, double t, auto step) {
    auto slope = [&](const Vector &y, Vector &dy, double) {
      rates(y, dy, y[M::size]);
      dy[M::size] = 1;
    };
    auto jacobian = [&](const Vector &y, ublas::matrix<double> &matrix, double, Vector &byTime) {
      const auto rows = shortenedJacobian<M>(rates.shortening, rates.piece, y[M::size], &y[0]);
      matrix.clear();
      byTime.clear();
      for (int i = 0; i < M::size; i++) std::copy(rows[i].begin(), rows[i].end(), &matrix(i, 0));
    };
    std::copy(x.begin(), x.end(), state.begin());
    state[M::size] = t;
    step(std::make_pair(slope, jacobian));
    std::copy_n(state.begin(), M::size, x.begin());
  };
  auto attempt = [&](Rates<M> rates, auto &x, double &t, double &h) {
    auto result = odeint::fail;
    extended(rates, x, t, [&](auto system) { result = control.try_step(system, state, t, h); });
    return result;
  };
  return controlled<M>(request, attempt, [&](Rates<M> rates, auto &x, double t, double h) {
    extended(rates, x, t, [&](auto system) { control.stepper().do_step(system, state, t, h, error); });
  });
}

template <class M> double solve(const Request &request) {
  using State = typename M::State;
  if (request.method == "fehlberg-fixed") return fixed<M>(request, odeint::runge_kutta_fehlberg78<State>());
  if (request.method == "rk4-fixed") return fixed<M>(request, odeint::runge_kutta4<State>());
  if (request.method == "fehlberg") return embedded<M>(request, odeint::runge_kutta_fehlberg78<State>());
  if (request.method == "cash-karp") return embedded<M>(request, odeint::runge_kutta_cash_karp54<State>());
  if constexpr (M::stiff)
    if (request.method == "rosenbrock") return rosenbrock<M>(request);
  return NAN;
}

int main(int argc, char **argv) {
  return drive(argc, argv, [](auto model, const Request &request) {
    return [request] { return solve<decltype(model)>(request); };
  });
}
