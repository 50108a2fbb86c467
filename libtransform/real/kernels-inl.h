// The kernels of real/kernels.h in terms of Lanes. kernels.cc includes this file in one namespace
// for each definition of Lanes: the scalar twin's, and every Highway target's.

template <typename T>
using Wide = Lanes<T, kWidestVector>;
// For the early passes of an FFT, whose runs are short.
template <typename T>
using Narrow = Lanes<T, FftPass<T>::kOverrun>;

template <typename L>
struct Complex {
  typename L::V re;
  typename L::V im;

  template <typename T>
  static HWY_INLINE Complex Load(Split<T> z, size_t i) {
    return {L::Load(z.re + i), L::Load(z.im + i)};
  }
  template <typename T>
  static HWY_INLINE Complex Broadcast(Split<T> z, size_t i) {
    return {L::Set(z.re[i]), L::Set(z.im[i])};
  }
  template <typename T>
  HWY_INLINE void Store(Split<T> z, size_t i) const {
    L::Store(re, z.re + i);
    L::Store(im, z.im + i);
  }

  HWY_INLINE Complex operator+(Complex z) const { return {L::Add(re, z.re), L::Add(im, z.im)}; }
  HWY_INLINE Complex operator-(Complex z) const {
    return {L::Subtract(re, z.re), L::Subtract(im, z.im)};
  }
  HWY_INLINE Complex operator*(Complex z) const {
    return {L::Subtract(L::Multiply(re, z.re), L::Multiply(im, z.im)),
            L::Add(L::Multiply(re, z.im), L::Multiply(im, z.re))};
  }
  template <typename T>
  HWY_INLINE Complex Scaled(T factor) const {
    return {L::Scale(re, factor), L::Scale(im, factor)};
  }
  HWY_INLINE Complex PlusI(Complex z) const { return {L::Subtract(re, z.im), L::Add(im, z.re)}; }
  HWY_INLINE Complex MinusI(Complex z) const { return {L::Add(re, z.im), L::Subtract(im, z.re)}; }
};

// The DFT of an odd length from x to y, in half the products by pairing x[q] with x[radix - q].
template <typename C, typename T>
HWY_INLINE void OddDft(size_t radix, Split<T> roots, C* x, C* y) {
  y[0] = x[0];
  for (size_t q = 1; 2 * q < radix; ++q) {
    const C sum = x[q] + x[radix - q];
    x[radix - q] = x[q] - x[radix - q];
    x[q] = sum;
    y[0] = y[0] + sum;
  }
  for (size_t k = 1; 2 * k < radix; ++k) {
    C even = x[0] + x[1].Scaled(roots.re[k]);
    C odd = x[radix - 1].Scaled(roots.im[k]);
    for (size_t q = 2, root = k; 2 * q < radix; ++q) {
      root += root + k < radix ? k : k - radix;
      even = even + x[q].Scaled(roots.re[root]);
      odd = odd + x[radix - q].Scaled(roots.im[root]);
    }
    y[k] = even.PlusI(odd);
    y[radix - k] = even.MinusI(odd);
  }
}

template <typename C>
HWY_INLINE void Dft4(const C* x, C* y) {
  const C sum02 = x[0] + x[2];
  const C sum13 = x[1] + x[3];
  const C difference02 = x[0] - x[2];
  const C difference13 = x[1] - x[3];
  y[0] = sum02 + sum13;
  y[1] = difference02.MinusI(difference13);
  y[2] = sum02 - sum13;
  y[3] = difference02.PlusI(difference13);
}

// The lanes go along a run; the last vector overlaps the one before. If a run is shorter than a
// vector, the stores spill into the next run, which is written later. kRadix = 0 is any odd radix.
template <typename L, size_t kRadix, typename T>
HWY_NOINLINE void PassAlongRuns(const FftPass<T>& description, Split<T> from, Split<T> to) {
  using C = Complex<L>;
  const FftPass<T> pass = description;  // a copy cannot alias the stores
  const size_t radix = kRadix != 0 ? kRadix : pass.radix;
  const size_t last = std::max(pass.run, L::kCount) - L::kCount;
  C x[kRadix != 0 ? kRadix : FftPass<T>::kLargestRadix];
  C y[kRadix != 0 ? kRadix : FftPass<T>::kLargestRadix];
  for (size_t j = 0; j < pass.groups; ++j) {
    COSETTE_KEEP_ROLLED for (size_t start = 0; start < pass.run; start += L::kCount) {
      const size_t k = std::min(start, last);
      for (size_t q = 0; q < radix; ++q) x[q] = C::Load(from, (q * pass.groups + j) * pass.run + k);
      if constexpr (kRadix == 2) {
        y[0] = x[0] + x[1];
        y[1] = x[0] - x[1];
      } else if constexpr (kRadix == 4) {
        Dft4(x, y);
      } else {
        OddDft(radix, pass.roots, x, y);
      }
      if (pass.groups > 1) {
        for (size_t q = 1; q < radix; ++q) {
          y[q] = y[q] * C::Broadcast(pass.twiddles, (q - 1) * pass.groups + j);
        }
      }
      for (size_t q = 0; q < radix; ++q) y[q].Store(to, (j * radix + q) * pass.run + k);
    }
  }
}

// The first pass has runs of one, so at radix 4 the lanes go along the groups instead.
template <typename L, typename T>
void PassAlongGroups(size_t groups, Split<T> twiddles, Split<T> from, Split<T> to) {
  using C = Complex<L>;
  COSETTE_KEEP_ROLLED for (size_t start = 0; start < groups; start += L::kCount) {
    const size_t j = std::min(start, groups - L::kCount);
    C x[4];
    C y[4];
    for (size_t q = 0; q < 4; ++q) x[q] = C::Load(from, q * groups + j);
    Dft4(x, y);
    for (size_t q = 1; q < 4; ++q) y[q] = y[q] * C::Load(twiddles, (q - 1) * groups + j);
    L::StoreQuads(y[0].re, y[1].re, y[2].re, y[3].re, to.re + 4 * j);
    L::StoreQuads(y[0].im, y[1].im, y[2].im, y[3].im, to.im + 4 * j);
  }
}

template <typename L, typename T>
void PassOfRadix(const FftPass<T>& pass, Split<T> from, Split<T> to) {
  switch (pass.radix) {
    case 2:
      return PassAlongRuns<L, 2>(pass, from, to);
    case 3:
      return PassAlongRuns<L, 3>(pass, from, to);
    case 4:
      return PassAlongRuns<L, 4>(pass, from, to);
    case 5:
      return PassAlongRuns<L, 5>(pass, from, to);
    default:
      return PassAlongRuns<L, 0>(pass, from, to);
  }
}

template <typename T>
void RunPass(const FftPass<T>& pass, Split<T> from, Split<T> to) {
  if (pass.run == 1 && pass.radix == 4 && pass.groups >= kWidestVector) {
    return PassAlongGroups<Wide<T>>(pass.groups, pass.twiddles, from, to);
  }
  if constexpr (Narrow<T>::kCount < Wide<T>::kCount) {
    if (pass.run < Wide<T>::kCount) return PassOfRadix<Narrow<T>>(pass, from, to);
  }
  PassOfRadix<Wide<T>>(pass, from, to);
}

// Calls body(lanes, i) on whole vectors, and then on the single values that are left.
template <typename T, typename Body>
HWY_INLINE void ForEachVector(size_t count, Body body) {
  size_t i = 0;
  COSETTE_KEEP_ROLLED for (; i + Wide<T>::kCount <= count; i += Wide<T>::kCount) body(Wide<T>(), i);
  COSETTE_KEEP_ROLLED for (; i < count; ++i) body(ScalarLanes<T>(), i);
}

template <typename T>
void Multiply(Split<T> z, Split<T> w, size_t count) {
  ForEachVector<T>(count, [=]<typename L>(L, size_t i) HWY_ATTR {
    (Complex<L>::Load(z, i) * Complex<L>::Load(w, i)).Store(z, i);
  });
}

template <typename T>
void Mirror(Split<T> z, Split<T> a, Split<T> b, size_t last, Split<T> to) {
  ForEachVector<T>(last + 1, [=]<typename L>(L, size_t k) HWY_ATTR {
    using C = Complex<L>;
    const C far = C::Load(z, last + 1 - k - L::kCount);
    const C mirrored = {L::Reverse(far.re), L::Negate(L::Reverse(far.im))};
    (C::Load(a, k) * C::Load(z, k) + C::Load(b, k) * mirrored).Store(to, k);
  });
}

template <typename T>
void Unzip(const T* pairs, size_t count, bool backwards, Split<T> halves) {
  ForEachVector<T>(count, [=]<typename L>(L, size_t i) HWY_ATTR {
    Complex<L> pair;
    L::LoadPairs(pairs + 2 * i, pair.re, pair.im);
    L::Store(pair.re, halves.re + i);
    L::Store(backwards ? L::Reverse(pair.im) : pair.im,
             halves.im + (backwards ? count - i - L::kCount : i));
  });
}

template <typename T>
void Zip(Split<T> halves, size_t count, bool backwards, T* pairs) {
  ForEachVector<T>(count, [=]<typename L>(L, size_t i) HWY_ATTR {
    const auto second = L::Load(halves.im + (backwards ? count - i - L::kCount : i));
    L::StorePairs(L::Load(halves.re + i), backwards ? L::Reverse(second) : second, pairs + 2 * i);
  });
}

template <typename T>
void Reverse(const T* from, size_t count, T* to) {
  ForEachVector<T>(count, [=]<typename L>(L, size_t i) HWY_ATTR {
    L::Store(L::Reverse(L::Load(from + i)), to + count - i - L::kCount);
  });
}

// Two sums, of the even and of the odd rows, halve the chain of dependent additions.
template <typename T>
void RowTimesMatrix(const T* x, size_t count, const T* matrix, size_t width, T* to) {
  using L = Wide<T>;
  COSETTE_KEEP_ROLLED for (size_t j = 0; j < width; j += L::kCount) {
    const auto term = [&](size_t i)
                          HWY_ATTR { return L::Scale(L::Load(matrix + i * width + j), x[i]); };
    auto even = term(0);
    auto odd = count % 2 == 0 ? term(count - 1) : L::Set(0);
    for (size_t i = 1; i + 1 < count; i += 2) {
      odd = L::Add(odd, term(i));
      even = L::Add(even, term(i + 1));
    }
    L::Store(L::Add(even, odd), to + j);
  }
}

template <typename T>
constexpr RealKernels<T> kKernels = {RunPass<T>, Multiply<T>, Mirror<T>,        Unzip<T>,
                                     Zip<T>,     Reverse<T>,  RowTimesMatrix<T>};

const RealKernels<float>& FloatKernels() { return kKernels<float>; }
const RealKernels<double>& DoubleKernels() { return kKernels<double>; }
