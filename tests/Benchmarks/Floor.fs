namespace RadarClutter.Benchmarks

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The LAPACK floor of one window: NumPy on the scatter matrices of its groups of cells. See floor.py.
type Floor(groups: Matrix<Complex> list) =
    inherit
        NumPy(
            "floor.py",
            [ groups.Length; groups.Head.RowCount ],
            Array.concat
                [
                    for group in groups -> group.ConjugateTransposeAndMultiply(group).ToRowMajorArray()
                ]
        )

    member _.Matrices: int = groups.Length
