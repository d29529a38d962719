// Averaging as one would write it for a known model: Fehlberg 7(8) on fixed meshes on both scales, and the orbit by
// shooting. It has no error estimate and no averaging correction. SETTING is the micro steps a period, and METHOD the
// tolerance of a pilot run that chooses the macro mesh and is not timed.
#include "driver.hpp"
#include <boost/numeric/odeint.hpp>

using namespace boost::numeric::odeint;

template <class M> class AveragedRates {
public:
  using State = typename M::State;
  explicit AveragedRates(double microSteps) : microSteps(microSteps) {}

  // Only the slow part of a macro state is used.
  void operator()(const State &y, State &dy, double) {
    State end = cycle<!M::linear>(y, orbit);
    if (M::linear || !hasJacobian) differentiate(y, end);
    for (int iteration = 0; iteration < 30 && !correct(end); iteration++) {
      end = cycle<true>(y, orbit);
      if (M::linear) break;
      if (iteration % 4 == 3) differentiate(y, end);
    }
    dy = {};
    for (int i = 0; i < M::slow; i++) dy[i] = end[i] / M::period;
  }

private:
  // One period from the fast part of `x`, with the slow states frozen at `y`. Their places collect the integrals of
  // their rates, unless the pass only serves the shooting.
  template <bool WithSlow> State cycle(const State &y, State x) {
    std::fill_n(x.begin(), M::slow, 0);
    x[M::slow] += M::dose;
    const double steps = WithSlow ? microSteps : std::min(microSteps, M::shootingSteps);
    for (size_t piece = 0; piece + 1 < M::nodes.size(); piece++) {
      auto frozen = [&](State at, State &dx, double t) {
        std::copy_n(y.begin(), M::slow, at.begin());
        M::rates(piece, t, at.data(), dx.data());
        if (!WithSlow) std::fill_n(dx.begin(), M::slow, 0);
      };
      auto step = [&](double t, double h) { stepper.do_step(frozen, x, t, h); };
      fixedSteps<M>(M::nodes[piece] * M::period, M::nodes[piece + 1] * M::period, steps, step);
    }
    return x;
  }

  // I minus the monodromy matrix, by differences, which are exact where the fast equations are linear.
  void differentiate(const State &y, const State &end) {
    for (int j = 0; j < M::fast; j++) {
      const double shift = M::linear ? 1 : 1e-6 * (1 + std::abs(orbit[M::slow + j]));
      State moved = orbit;
      moved[M::slow + j] += shift;
      moved = cycle<false>(y, moved);
      for (int i = 0; i < M::fast; i++) jacobian[i][j] = (i == j) - (moved[M::slow + i] - end[M::slow + i]) / shift;
    }
    hasJacobian = true;
  }

  // One Newton step, by Gauss-Jordan elimination. True if the orbit was closed already.
  bool correct(const State &end) {
    auto rows = jacobian;
    bool closed = !M::linear;
    for (int i = 0; i < M::fast; i++) {
      rows[i][M::fast] = end[M::slow + i] - orbit[M::slow + i];
      closed &= std::abs(rows[i][M::fast]) < 1e-9 * (1 + std::abs(end[M::slow + i]));
    }
    for (int j = 0; j < M::fast; j++) {
      auto smaller = [j](const auto &a, const auto &b) { return std::abs(a[j]) < std::abs(b[j]); };
      std::swap(rows[j], *std::max_element(rows.begin() + j, rows.end(), smaller));
      for (int i = 0; i < M::fast; i++) {
        const double factor = i == j ? 0 : rows[i][j] / rows[j][j];
        for (int k = j; k <= M::fast; k++) rows[i][k] -= factor * rows[j][k];
      }
    }
    for (int i = 0; i < M::fast; i++) orbit[M::slow + i] += rows[i][M::fast] / rows[i][i];
    return closed;
  }

  double microSteps;
  State orbit = M::start();
  std::array<std::array<double, M::fast + 1>, M::fast> jacobian{};
  bool hasJacobian = false;
  runge_kutta_fehlberg78<State> stepper;
};

// The nodes that step-size control chooses.
template <class M> std::vector<double> macroMesh(double tolerance, double microSteps) {
  AveragedRates<M> rates(microSteps);
  auto stepper = make_controlled<runge_kutta_fehlberg78<typename M::State>>(tolerance, tolerance);
  auto y = M::start();
  std::vector<double> mesh{0};
  for (double t = 0, h = M::horizon / (std::isfinite(M::level) ? 16 : 1); t < M::horizon && y[0] < M::level;) {
    h = std::min(h, M::horizon - t);
    if (stepper.try_step(std::ref(rates), y, t, h) == success) mesh.push_back(t);
  }
  return mesh;
}

template <class M> double average(const std::vector<double> &mesh, double microSteps) {
  AveragedRates<M> rates(microSteps);
  runge_kutta_fehlberg78<typename M::State> stepper;
  auto advance = [&](auto &y, double from, double to) { stepper.do_step(std::ref(rates), y, from, to - from); };
  auto y = M::start();
  for (size_t n = 1; n < mesh.size(); n++) {
    const double reached = advanceToLevel<M>(advance, y, mesh[n - 1], mesh[n]);
    if (y[0] >= M::level) return reached;
  }
  return std::isfinite(M::level) ? NAN : M::goal(y.data());
}

int main(int argc, char **argv) {
  return drive(argc, argv, [](auto model, const Request &request) {
    using M = decltype(model);
    return [mesh = macroMesh<M>(std::stod(request.method), request.setting), request] {
      return average<M>(mesh, request.setting);
    };
  });
}
