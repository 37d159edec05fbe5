namespace RadarClutter.Core.Paper

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The eigenvalues of the scatter matrix S = Z Z† of a group of cells Z.
type Spectrum =
    {
        /// The number K of cells.
        Cells: int
        /// μ_1 ≥ … ≥ μ_N.
        Eigenvalues: float[]
    }

    /// N.
    member this.Channels: int = this.Eigenvalues.Length

    /// The fields, as F# writes them.
    override this.ToString() : string = RadarClutter.Core.Printed.ofRecord this

/// Decomposes scatter matrices. It goes by the singular values of Z, since forming Z Z† would round away a noise floor
/// that lies far under the clutter.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Spectrum =
    /// MathNet's tests of convergence want entries of moderate size.
    let private sizeOf (cells: Matrix<Complex>) : float =
        ArgumentNullException.ThrowIfNull(cells, nameof cells)
        let size = cells.Enumerate() |> Seq.sumBy _.Magnitude

        if Double.IsNaN size || size >= 1e150 then
            invalidArg
                (nameof cells)
                "A sample is NaN or infinite, or too large to be squared. Repair or rescale the data."

        max size 1e-150

    /// Of cells given as columns.
    let ofCells (cells: Matrix<Complex>) : Spectrum =
        let size = sizeOf cells
        let singular = (cells / Complex(size, 0.0)).Svd(false).S

        {
            Cells = cells.ColumnCount
            Eigenvalues =
                Array.init cells.RowCount (fun i ->
                    if i < singular.Count then
                        (size * singular[i].Real) ** 2.0
                    else
                        0.0)
        }

    /// V: the eigenvectors of S as columns, in the order of the eigenvalues.
    let eigenvectors (cells: Matrix<Complex>) : Matrix<Complex> =
        let size = sizeOf cells
        (cells / Complex(size, 0.0)).Svd().U
