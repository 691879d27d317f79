C     A pearsn with the book's arguments, as somebody might write one.
C     It needs a betai, which nr-port lends.
      SUBROUTINE PEARSN(X, Y, N, R, PROB, Z)
      INTEGER N
      REAL X(N), Y(N), R, PROB, Z, U(N), V(N), BETAI
      U = X - SUM(X) / N
      V = Y - SUM(Y) / N
      R = DOT_PRODUCT(U, V) / NORM2(U) / NORM2(V)
      Z = ATANH(R)
      PROB = BETAI(0.5 * (N - 2), 0.5, (1 - R) * (1 + R))
      END
