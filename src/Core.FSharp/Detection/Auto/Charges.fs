namespace RadarClutter.Core

/// The powers over the model's from which a bin is worth a test.
[<Struct>]
type internal Screening =
    {
        Alone: float
        /// For a bin and the next together, if a target between them is sought.
        InPairs: float
        Beam: float
    }

/// What further tests are charged, in units of the statistic, so that together they add about a tenth to the rate.
module internal Charges =
    /// The search between the bins, which is as good as four tests.
    let search: float = 3.5

    /// The test against the surroundings alone.
    let surroundings: float = 2.5

    /// The share of the rate that the beams of an array get. The sum of powers, which needs no calibration, gets the rest.
    let beams: float = 0.75

    /// A beam of the grid, at a bin or halfway to the next, has three quarters of a target's power or more, on average.
    let beamScreen (array: IBeams) (threshold: float) : float =
        0.75 * (threshold + log (array.Tests threshold))

    let screening (plan: TestPlan) : Screening =
        let factor (charge: float) =
            CellAveraging.factor (plan.Rate * exp -charge) plan.Data.Antennas 1e4

        {
            Alone = 0.85 * factor 0.0
            // Halfway between two bins, each has 40% of a target.
            InPairs =
                if plan.Data.Extent = struct (1, 1) then
                    infinity
                else
                    1.3 + 0.7 * factor search
            Beam =
                match plan.Data.Beams with
                | Some array -> beamScreen array plan.Threshold
                | None -> infinity
        }
