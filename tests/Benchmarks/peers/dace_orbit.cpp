// The filter of Work/Orbit.cs on DACE: two-body motion with J2, a radar, order 3 and 2,500 particles. The Jacobian is derived
// by hand, and its zeros and the symmetry of P are used. Prints the median milliseconds of a step, then a third-order
// coefficient of each map, by which the comparison checks that both sides do the same work.
#include <dace/dace.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>

using DACE::DA;
template <class T> using List = std::vector<T>;

constexpr int States = 6, Particles = 2500;
constexpr double Mu = 3.986004418e14, Radius = 6378137, J2 = 1.08262668e-3, Spin = 7.292115e-5, Latitude = 0.7, Interval = 600;
constexpr double Noise[3] = {10, 2e-4, 2e-4};

struct Gaussian {
  List<double> mean, triangle;
};

constexpr int entry(int i, int j) { return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i; }

template <class T, class Rates> void classicalStep(List<T> &y, double h, const Rates &rates) {
  List<T> stage = y, sum = y;
  const double ahead[4] = {h / 2, h / 2, h, 0}, weight[4] = {h / 6, h / 3, h / 3, h / 6};
  for (int s = 0; s < 4; s++) {
    List<T> k = rates(stage);
    for (size_t i = 0; i < y.size(); i++) {
      sum[i] += weight[s] * k[i];
      if (s < 3) stage[i] = y[i] + ahead[s] * k[i];
    }
  }
  y = std::move(sum);
}

double inverseRoot(double x) { return 1 / std::sqrt(x); }
DA inverseRoot(const DA &x) { return x.isrt(); }

template <class T> List<T> coast(List<T> x) {
  for (int step = 0; step < 60; step++)
    classicalStep(x, Interval / 60, [](const List<T> &s) {
      T zz = s[2] * s[2], inverse = inverseRoot(s[0] * s[0] + s[1] * s[1] + zz), square = inverse * inverse;
      T central = -Mu * (inverse * square), oblate = 1.5 * J2 * Radius * Radius * (central * square);
      T plane = central + oblate * (1.0 - 5.0 * (zz * square));
      return List<T>{s[3], s[4], s[5], plane * s[0], plane * s[1], (plane + 2.0 * oblate) * s[2]};
    });
  return x;
}

template <class T> std::array<T, 3> sight(const List<T> &x, double time) {
  double ring = Radius * std::cos(Latitude);
  return {x[0] - ring * std::cos(Spin * time), x[1] - ring * std::sin(Spin * time), x[2] - Radius * std::sin(Latitude)};
}

std::array<double, 3> radar(const List<double> &x, double time) {
  auto [a, b, c] = sight(x, time);
  double range = std::sqrt(a * a + b * b + c * c);
  return {range, std::atan2(b, a), std::asin(c / range)};
}

List<DA> flowRates(const List<DA> &y, double time, const std::array<double, 3> &reading) {
  auto [a, b, c] = sight(y, time);
  DA flat = a * a + b * b, full = flat + c * c, overFlat = flat.isrt(), overRange = full.isrt();
  DA along = overRange / Noise[0], around = overFlat * overFlat / Noise[1], up = overRange * overRange * overFlat / Noise[2], down = -(up * c);
  DA h[3][3] = {{along * a, along * b, along * c}, {-(around * b), around * a, DA()}, {down * a, down * b, up * flat}};
  DA turn = reading[1] - atan2(b, a);
  turn += std::remainder(turn.cons(), 2 * M_PI) - turn.cons();
  DA residual[3] = {(reading[0] - full * overRange) / Noise[0], turn / Noise[1], (reading[2] - asin(c * overRange)) / Noise[2]};

  DA gain[States][3];
  List<DA> rate(y.size());
  for (int i = 0; i < States; i++) {
    for (int k = 0; k < 3; k++) {
      gain[i][k] = y[States + entry(i, 0)] * h[k][0] + y[States + entry(i, 1)] * h[k][1];
      if (k != 1) gain[i][k] += y[States + entry(i, 2)] * h[k][2];
    }
    rate[i] = gain[i][0] * residual[0] + gain[i][1] * residual[1] + gain[i][2] * residual[2];
    for (int j = 0; j <= i; j++) rate[States + entry(i, j)] = -(gain[i][0] * gain[j][0] + gain[i][1] * gain[j][1] + gain[i][2] * gain[j][2]);
  }
  return rate;
}

List<DA> about(const List<double> &centre) {
  List<DA> x;
  for (int i = 0; i < States; i++) x.push_back(centre[i] + DA(i + 1));
  return x;
}

List<DA> flow(const Gaussian &prior, double time, const std::array<double, 3> &reading) {
  List<DA> y = about(prior.mean);
  for (double p : prior.triangle) y.emplace_back(p);
  double reached = 0;
  for (int step = 0; step < 50; step++) {
    double lambda = std::pow(1000.0, step / 49.0 - 1);
    classicalStep(y, lambda - reached, [&](const List<DA> &at) { return flowRates(at, time, reading); });
    reached = lambda;
  }
  return {y.begin(), y.begin() + States};
}

Gaussian measure(const List<List<double>> &cloud) {
  Gaussian g{List<double>(States), List<double>(entry(States, 0))};
  for (const auto &x : cloud)
    for (int i = 0; i < States; i++) g.mean[i] += x[i] * (1.0 / Particles);
  for (const auto &x : cloud)
    for (int i = 0; i < States; i++)
      for (int j = 0; j <= i; j++) g.triangle[entry(i, j)] += (x[i] - g.mean[i]) * (x[j] - g.mean[j]) * (1.0 / Particles);
  return g;
}

Gaussian transport(List<List<double>> &cloud, const List<DA> &map, const List<double> &centre) {
  DACE::compiledDA fast(map);
  List<double> offset(States);
  for (auto &x : cloud) {
    std::transform(x.begin(), x.end(), centre.begin(), offset.begin(), std::minus<>());
    fast.eval(offset, x);
  }
  return measure(cloud);
}

int main() {
  DA::init(3, States);
  Gaussian prior{{7378e3, 0, 0, 0, 3675, 6366}, List<double>(entry(States, 0))};
  for (int i = 0; i < States; i++) prior.triangle[entry(i, i)] = i < 3 ? 50 * 50 : 0.05 * 0.05;

  std::mt19937_64 bits(1);
  std::normal_distribution<double> gauss;
  List<List<double>> cloud(Particles, prior.mean);
  for (auto &x : cloud)
    for (int i = 0; i < States; i++) x[i] += std::sqrt(prior.triangle[entry(i, i)]) * gauss(bits);

  Gaussian estimate = measure(cloud);
  List<double> truth = prior.mean, milliseconds;
  for (int step = 1; step <= 20; step++) {
    truth = coast(truth);
    auto reading = radar(truth, step * Interval);
    for (int k = 0; k < 3; k++) reading[k] += Noise[k] * gauss(bits);
    auto started = std::chrono::steady_clock::now();
    estimate = transport(cloud, coast(about(estimate.mean)), estimate.mean);
    estimate = transport(cloud, flow(estimate, step * Interval, reading), estimate.mean);
    milliseconds.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - started).count());
  }

  std::sort(milliseconds.begin(), milliseconds.end());
  auto reading = radar(prior.mean, 0);
  reading[0] += 30;
  const List<unsigned> cube = {3, 0, 0, 0, 0, 0};
  std::printf("%.3f %.17g %.17g\n", milliseconds[milliseconds.size() / 2], coast(about(prior.mean))[0].getCoefficient(cube), flow(prior, 0, reading)[0].getCoefficient(cube));
}
