/// The map's model of a log power along range: steps, a smooth trend, a correlated texture and speckle, all Gaussian.
/// It is written with dense matrices, for reading and for checking. A map gets the same numbers from a Kalman smoother,
/// in time proportional to its cells. paper-derivations/maps.md derives each function.
module RadarClutter.Model.LevelModel

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

/// How a log power varies about its level: a part that is new in each value, plus a first-order autoregression.
[<Struct>]
type Texture =
    {
        /// The variance of the new part, which holds the speckle, in nepers².
        White: float
        /// The variance of the autoregression.
        Correlated: float
        /// Its correlation φ from one cell to the next.
        Persistence: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// A kind of trend: a level whose slope takes a random walk. A cell at a distance d from the profile's strong end adds
/// Bending + EndBending / (EndOffset + d)³ to the slope's variance, since a power law bends most where it is strongest.
type Trend =
    {
        /// The variance of the slope at the first cell, in (nepers a cell)².
        FirstSlope: float
        /// What every cell adds to it.
        Bending: float
        /// The scale of what a cell near the end adds.
        EndBending: float
        /// How many cells beyond the end the power law has its origin.
        EndOffset: float
        /// Whether d is the distance from the nearer end, whichever is stronger.
        BendsAtBothEnds: bool
        /// What it must gain in twice the log-likelihood. A higher charge finds fainter steps, and cuts more ramps.
        Charge: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// The variance of the first level and of each step, in nepers². At 43 dB rms it leaves their sizes free.
[<Literal>]
let StepVariance: float = 100.0

/// The four kinds that a map chooses from: none; a ramp of about 9 dB in 1000 cells; the decay of a power law; and a
/// level that wanders by about 2 dB in 100 cells and may be steep at either end.
let trends: Trend list =
    let none =
        {
            FirstSlope = 0.0
            Bending = 0.0
            EndBending = 0.0
            EndOffset = 1.0
            BendsAtBothEnds = false
            Charge = 0.0
        }

    [
        none
        { none with
            FirstSlope = 4e-6
            Bending = 4e-9
            Charge = 2.0
        }
        { none with
            FirstSlope = 4e-3
            Bending = 2e-9
            EndBending = 5.0
            EndOffset = 20.0
            Charge = 3.0
        }
        {
            FirstSlope = 3e-2
            Bending = 1e-6
            EndBending = 15.0
            EndOffset = 8.0
            BendsAtBothEnds = true
            Charge = 6.0
        }
    ]

/// 1 from a position on, and 0 before it.
let private unitStep (count: int) (place: int) : Vector<float> =
    Paper.Argument.within (nameof place) 0 count place
    CreateVector.Dense(count, fun k -> if k >= place then 1.0 else 0.0)

/// The covariance of the levels at some ascending cells, with a step before each of some positions among them.
let levelCovariance (trend: Trend) (strongEnd: int) (cells: int[]) (steps: int list) : Matrix<float> =
    let part (variance: float) (shape: Vector<float>) = variance * shape.OuterProduct shape

    let rampFrom (start: int) =
        CreateVector.Dense(cells.Length, fun k -> float (max 0 (cells[k] - start)))

    let bending (cell: int) =
        let distance =
            if trend.BendsAtBothEnds then
                min (cell - cells[0]) (Array.last cells - cell)
            else
                abs (cell - strongEnd)

        trend.Bending + trend.EndBending / pown (trend.EndOffset + float distance) 3

    List.reduce
        (+)
        [
            for place in 0 :: steps -> part StepVariance (unitStep cells.Length place)
            yield part trend.FirstSlope (rampFrom cells[0])
            for earlier, cell in Array.pairwise cells -> part (bending cell * float (cell - earlier)) (rampFrom cell)
        ]

/// The covariance of the texture and the speckle at those cells.
let textureCovariance (texture: Texture) (cells: int[]) : Matrix<float> =
    Paper.Argument.positive "white variance" texture.White

    CreateMatrix.Dense(
        cells.Length,
        cells.Length,
        fun i j ->
            texture.Correlated * pown texture.Persistence (abs (cells[i] - cells[j]))
            + (if i = j then texture.White else 0.0)
    )

/// The values less the first, about which the first level is expected.
let private centred (values: float[]) : Vector<float> =
    CreateVector.DenseOfArray values - values[0]

/// The log-likelihood of some log powers, given the sum of the two covariances.
let logLikelihood (covariance: Matrix<float>) (values: float[]) : float =
    let factor, y = covariance.Cholesky(), centred values

    -0.5
    * (float y.Count * log Math.Tau + factor.DeterminantLn + y * factor.Solve y)

/// The expected level under each value, given the two covariances.
let levels (ofLevels: Matrix<float>) (ofTexture: Matrix<float>) (values: float[]) : float[] =
    (ofLevels * (ofLevels + ofTexture).Cholesky().Solve(centred values) + values[0]).ToArray()

/// Twice the log-likelihood that a further step before a position gains at its best size. Each hypothesis takes the kind
/// of trend that suits it, and pays that kind's charge. Without a step it is about χ² with one degree of freedom.
let stepEvidence
    (texture: Texture)
    (strongEnd: int)
    (cells: int[])
    (steps: int list)
    (values: float[])
    (place: int)
    : float =
    let merits (trend: Trend) =
        let covariance =
            levelCovariance trend strongEnd cells steps + textureCovariance texture cells

        let step = unitStep cells.Length place
        let weights = covariance.Cholesky().Solve step
        let without = 2.0 * logLikelihood covariance values - trend.Charge
        without + pown (weights * centred values) 2 / (weights * step), without

    let withStep, without = List.unzip (List.map merits trends)
    List.max withStep - List.max without

/// The evidence that is left when the texture was estimated with so many degrees of freedom, as Student's t allows for an
/// estimated variance.
let moderated (freedom: float) (evidence: float) : float =
    freedom * log (1.0 + evidence / freedom)

/// The evidence that any of so many independent chances passes at this rate.
let threshold (rate: float) (chances: float) : float =
    pown (Normal.InvCDF(0.0, 1.0, min 0.5 (0.5 * rate / chances))) 2

/// The log-likelihood that a step of a known size lies before each position, or after the last, over that of no step.
/// The residuals are consecutive values less the level before the step.
let placeLikelihoods (texture: Texture) (size: float) (residuals: float[]) : float[] =
    let factor = (textureCovariance texture [| 0 .. residuals.Length - 1 |]).Cholesky()

    Array.init (residuals.Length + 1) (fun place ->
        let step = size * unitStep residuals.Length place
        factor.Solve step * (CreateVector.DenseOfArray residuals - 0.5 * step))
