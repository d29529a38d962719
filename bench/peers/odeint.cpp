// Boost.Odeint through every period. SETTING is the steps a period of a fixed method, else the tolerance.
#include "driver.hpp"
#include <boost/numeric/odeint.hpp>

namespace odeint = boost::numeric::odeint;
namespace ublas = boost::numeric::ublas;

// `advance(piece, x, from, to)` integrates within one piece.
template <class M, class Advance> double march(const Request &request, Advance advance) {
  auto x = M::start();
  double reached = NAN;
  forEachPiece<M>(M::horizon / request.shortening, [&](int piece, double origin, double from, double to) {
    if (piece == 0) x[M::slow] += M::dose;
    reached = origin + advanceToLevel<M>([&](auto &y, double a, double b) { advance(piece, y, a, b); }, x, from, to);
    return x[0] < M::level;
  });
  return std::isfinite(M::level) && x[0] >= M::level ? reached * request.shortening : M::goal(x.data());
}

template <class M, class Stepper> double fixed(const Request &request, Stepper stepper) {
  return march<M>(request, [&](int piece, auto &x, double from, double to) {
    fixedSteps<M>(stepper, Rates<M>{request.shortening, piece}, x, from, to, request.setting);
  });
}

// Keeps the step size `h` from one call to the next, which Odeint's own integrate_adaptive forgets.
template <class Stepper, class System, class X>
void controlledSteps(Stepper &stepper, System system, X &x, double t, double to, double &h) {
  while (to - t > 1e-14 * to) {
    const bool clipped = h > to - t;
    double trial = clipped ? to - t : h;
    if (stepper.try_step(system, x, t, trial) == odeint::fail || !clipped) h = trial;
  }
}

template <class M> double fehlberg(const Request &request) {
  auto stepper = odeint::make_controlled<odeint::runge_kutta_fehlberg78<typename M::State>>(request.setting, request.setting);
  double h = M::period / 100;
  return march<M>(request, [&](int piece, auto &x, double from, double to) {
    controlledSteps(stepper, Rates<M>{request.shortening, piece}, x, from, to, h);
  });
}

template <class M> double rosenbrock(const Request &request) {
  auto stepper = odeint::make_controlled<odeint::rosenbrock4<double>>(request.setting, request.setting);
  // The time is carried as one more state, so that the method sees an autonomous system.
  auto rates = [&](const ublas::vector<double> &x, ublas::vector<double> &dx, double) {
    shortenedRates<M>(request.shortening, 0, x[M::size], &x[0], &dx[0]);
    dx[M::size] = 1;
  };
  auto jacobian = [&](const ublas::vector<double> &x, ublas::matrix<double> &matrix, double, ublas::vector<double> &dt) {
    const auto rows = M::jacobian(x[M::size], &x[0]);
    matrix.clear();
    dt.clear();
    for (int i = 0; i < M::size; i++)
      for (int j = 0; j <= M::size; j++) matrix(i, j) = rows[i][j] * (i < M::slow ? request.shortening : 1);
  };
  ublas::vector<double> state(M::size + 1);
  double h = M::period / 100;
  return march<M>(request, [&](int, auto &x, double from, double to) {
    std::copy(x.begin(), x.end(), state.begin());
    state[M::size] = from;
    controlledSteps(stepper, std::make_pair(rates, jacobian), state, from, to, h);
    std::copy_n(state.begin(), M::size, x.begin());
  });
}

template <class M> double solve(const Request &request) {
  using State = typename M::State;
  if (request.method == "fehlberg-fixed") return fixed<M>(request, odeint::runge_kutta_fehlberg78<State>());
  if (request.method == "rk4-fixed") return fixed<M>(request, odeint::runge_kutta4<State>());
  if (request.method == "fehlberg") return fehlberg<M>(request);
  if constexpr (M::stiff)
    if (request.method == "rosenbrock") return rosenbrock<M>(request);
  return NAN;
}

int main(int argc, char **argv) {
  return drive(argc, argv, [](auto model, const Request &request) {
    return [request] { return solve<decltype(model)>(request); };
  });
}
