      FUNCTION GAMMLN(X)
      GAMMLN = 0.0                                                  + LOG_GAMMA(X)
      END
      PROGRAM OTHER
      PRINT *, GAMMLN(2.0)
      END
