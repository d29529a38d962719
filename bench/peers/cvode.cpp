// SUNDIALS CVODE through every period, restarted only at doses, jumps of the forcing and located switches.
// SETTING is the tolerance.
#include "driver.hpp"
#include <cvode/cvode.h>
#include <numeric>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL nullptr
#endif

template <class M> class Integrator {
public:
  explicit Integrator(const Request &request) : system{request.shortening, 0} {
    SUNContext_Create(SUN_COMM_NULL, &context);
    state = N_VMake_Serial(M::size, x.data(), context);
    memory = CVodeCreate(request.method == "bdf" ? CV_BDF : CV_ADAMS, context);
    CVodeInit(memory, rates, 0, state);
    CVodeSetUserData(memory, &system);
    CVodeSStolerances(memory, request.setting, request.floor * request.setting);
    CVodeSetMaxNumSteps(memory, -1);
    if (std::isfinite(M::longestStep)) CVodeSetMaxStep(memory, M::longestStep);
    if (std::isfinite(M::level)) CVodeRootInit(memory, 1, gap);
    if constexpr (M::switches > 0) CVodeRootInit(memory, M::switches, gaps);
    if (request.method == "adams") {
      fixedPoint = SUNNonlinSol_FixedPoint(state, 0, context);
      CVodeSetNonlinearSolver(memory, fixedPoint);
    } else {
      matrix = SUNDenseMatrix(M::size, M::size, context);
      dense = SUNLinSol_Dense(state, matrix, context);
      CVodeSetLinearSolver(memory, dense, matrix);
      if constexpr (M::hasJacobian) CVodeSetJacFn(memory, jacobian);
    }
  }

  ~Integrator() {
    CVodeFree(&memory);
    SUNNonlinSolFree(fixedPoint);
    SUNLinSolFree(dense);
    SUNMatDestroy(matrix);
    N_VDestroy(state);
    SUNContext_Free(&context);
  }

  double goal() {
    const double horizon = M::horizon / system.shortening;
    double reached = NAN;
    int flag = 0;
    auto advance = [&](int piece, double origin, double from, double to) {
      if (piece == 0) x[M::slow] += M::dose;
      system.piece = piece;
      settleModes<M>(piece, from, x.data());
      reached = from;
      do flag = integrate(reached, to);
      while (flag == CV_ROOT_RETURN && flipModes());
      reached += origin;
      return flag >= 0 && flag != CV_ROOT_RETURN;
    };
    if (M::nodes.size() == 2 && M::dose == 0) advance(0, 0, 0, horizon);
    else forEachPiece<M>(horizon, advance);
    return flag < 0 ? NAN : flag == CV_ROOT_RETURN ? reached * system.shortening : finish<M>(x);
  }

private:
  // From t to `to` or to a root before it, which t then is.
  int integrate(double &t, double to) {
    if (to - t < 1e-13 * std::abs(to)) return CV_SUCCESS;
    CVodeReInit(memory, t, state);
    CVodeSetStopTime(memory, to);
    const int flag = CVode(memory, to, state, &t, CV_NORMAL);
    long steps = 0;
    CVodeGetNumSteps(memory, &steps);
    record.steps += steps;
    return flag;
  }

  // False if the root was the goal's.
  bool flipModes() {
    if constexpr (M::switches > 0) {
      std::array<int, M::switches> directions;
      CVodeGetRootInfo(memory, directions.data());
      for (int k = 0; k < M::switches; k++)
        if (directions[k] != 0) M::modes[k] = directions[k] > 0;
    }
    return M::switches > 0;
  }

  static int rates(double t, N_Vector y, N_Vector dy, void *data) {
    const auto *system = static_cast<Rates<M> *>(data);
    shortenedRates<M>(system->shortening, system->piece, t, NV_DATA_S(y), NV_DATA_S(dy));
    // A positive value asks for a shorter step.
    return !std::isfinite(std::accumulate(NV_DATA_S(dy), NV_DATA_S(dy) + M::size, 0.0));
  }

  static int jacobian(double t, N_Vector y, N_Vector, SUNMatrix matrix, void *data, N_Vector, N_Vector, N_Vector) {
    const auto *system = static_cast<Rates<M> *>(data);
    const auto rows = shortenedJacobian<M>(system->shortening, system->piece, t, NV_DATA_S(y));
    for (int j = 0; j < M::size; j++)
      for (int i = 0; i < M::size; i++) SM_ELEMENT_D(matrix, i, j) = rows[i][j];
    return 0;
  }

  static int gaps(double t, N_Vector y, double *out, void *data) {
    M::gaps(static_cast<Rates<M> *>(data)->piece, t, NV_DATA_S(y), out);
    return 0;
  }

  static int gap(double, N_Vector y, double *out, void *) {
    out[0] = NV_Ith_S(y, 0) - M::level;
    return 0;
  }

  Rates<M> system;
  typename M::State x = M::start();
  SUNContext context = nullptr;
  N_Vector state = nullptr;
  void *memory = nullptr;
  SUNNonlinearSolver fixedPoint = nullptr;
  SUNMatrix matrix = nullptr;
  SUNLinearSolver dense = nullptr;
};

int main(int argc, char **argv) {
  return drive(argc, argv, [](auto model, const Request &request) {
    return [request] { return Integrator<decltype(model)>(request).goal(); };
  });
}
