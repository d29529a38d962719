// SUNDIALS CVODE through every period, restarted only at switches and doses. SETTING is the tolerance.
#include "driver.hpp"
#include <cvode/cvode.h>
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
    CVodeSStolerances(memory, request.setting, request.setting);
    CVodeSetMaxNumSteps(memory, -1);
    if (std::isfinite(M::level)) CVodeRootInit(memory, 1, gap);
    if (request.method == "adams") {
      fixedPoint = SUNNonlinSol_FixedPoint(state, 0, context);
      CVodeSetNonlinearSolver(memory, fixedPoint);
    } else {
      matrix = SUNDenseMatrix(M::size, M::size, context);
      dense = SUNLinSol_Dense(state, matrix, context);
      CVodeSetLinearSolver(memory, dense, matrix);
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
      CVodeReInit(memory, from, state);
      CVodeSetStopTime(memory, to);
      flag = CVode(memory, to, state, &reached, CV_NORMAL);
      reached += origin;
      return flag >= 0 && flag != CV_ROOT_RETURN;
    };
    if (M::nodes.size() == 2 && M::dose == 0) advance(0, 0, 0, horizon);
    else forEachPiece<M>(horizon, advance);
    return flag < 0 ? NAN : flag == CV_ROOT_RETURN ? reached * system.shortening : M::goal(x.data());
  }

private:
  static int rates(double t, N_Vector y, N_Vector dy, void *data) {
    const auto *system = static_cast<Rates<M> *>(data);
    shortenedRates<M>(system->shortening, system->piece, t, NV_DATA_S(y), NV_DATA_S(dy));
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
