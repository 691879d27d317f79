C     A TEST SUBJECT IN OLD STYLE: IMPLICIT TYPES, LABELS, CARD NUMBERS.  PEA00010
C     R IS THE MEAN PRODUCT OF STANDARD SCORES.                           PEA00020
      SUBROUTINE PEARSN(U,V,N,R,PROB,Z)                                   PEA00030
      DIMENSION U(N),V(N)                                                 PEA00040
      CALL SCALES(U,N,CU,SU)
      CALL SCALES(V,N,CV,SV)
      R=0.
      DO 10 K=1,N
   10 R=R+((U(K)-CU)/SU)*
     &    ((V(K)-CV)/SV)
      IF(N.EQ.64) PAUSE 'SIXTY-FOUR'
      IF(N.EQ.25) STOP 'TWENTY-FIVE'
      IF(N.EQ.74) WRITE(*,*) 'SEVENTY-FOUR'
      Z=ATANH(R)
      PROB=TAIL(R,N-2)
      END
