namespace RadarClutter.Core

/// How a detector weights a cell before it is matched with a steering vector: a Hermitian matrix M, such as an inverse
/// covariance or a taper.
type internal IWeighting =
    /// into ← M v.
    abstract Apply: vector: Row * into: Row -> unit
    /// v†Mv.
    abstract Gain: vector: Row -> float

/// A covariance of a few clutter directions over a white floor. It weights by its inverse, times the floor, and is for
/// vectors in the directions that the data spans.
[<Sealed>]
type internal Subspace(directions: Rows, powers: Scratch<float>, floor: float, spanned: int) =
    /// Orthonormal rows, the strongest first.
    member _.Directions: Rows = directions

    /// The power along each of them, over the floor.
    member _.Powers: Scratch<float> = powers

    member _.Rank: int = powers.Length

    /// The power in each other direction.
    member _.Floor: float = floor

    /// How many those are.
    member _.FloorDirections: int = spanned - powers.Length

    /// The mean energy of a cell.
    member this.Energy: float =
        let mutable sum = float this.FloorDirections

        for i in 0 .. powers.Length - 1 do
            sum <- sum + powers[i]

        sum * floor

    /// The share of a direction's power that is clutter.
    member _.Share(direction: int) : float = 1.0 - 1.0 / powers[direction]

    interface IWeighting with
        member this.Apply(vector: Row, into: Row) : unit =
            Row.assign into 1.0 vector

            for i in 0 .. powers.Length - 1 do
                Row.add into (Row.dot vector directions[i] * -this.Share(i)) directions[i]

        member this.Gain(vector: Row) : float =
            let mutable gain = Row.energy vector

            for i in 0 .. powers.Length - 1 do
                gain <- gain - this.Share i * Row.squared (Row.dot vector directions[i])

            gain
