/// How fast Model 1's cyclic procedure settles.
module RadarClutter.Paper.Convergence

open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.MonteCarlo

let private case: Case = Case.create 1 Hypothesis.PartiallyHomogeneous []

/// The paper's Ψ with every gain at 1: what the clutter's r directions add to the training cells' log-likelihood.
let private startingObjective (window: Profile) (result: Classification) : float =
    let own = result.Regions |> Seq.find _.HoldsCut
    let eigen = CreateMatrix.DenseOfArray(own.Covariance()).Evd Symmetricity.Hermitian
    let cut = result.Window.Cut

    Seq.allPairs
        (Seq.init window.Channels id
         |> Seq.sortByDescending (fun i -> eigen.EigenValues[i].Real)
         |> Seq.take result.Rank)
        (Seq.append [ 0 .. cut.Start - 1 ] [ cut.End .. window.Cells.End - 1 ])
    |> Seq.sumBy (fun (i, cell) ->
        let variance = eigen.EigenValues[i].Real

        let along =
            eigen.EigenVectors.Column(i).ConjugateDotProduct(CreateVector.Dense(window.Snapshot(cell).ToArray()))

        -log variance - along.Magnitude * along.Magnitude / variance)

/// The mean of |Ψ(n) − Ψ(n − 1)| / |Ψ(n)| after each sweep n, from 1.
let private changes (floor: float) (cprDb: float) (sweeps: int) (settings: Settings) : Estimate list =
    let after (count: int) =
        Rule.model1 floor Criterion.Aic
        |> Rule.changed (fun options ->
            { options with
                Method =
                    Method.Model1
                        { Options.model1 with
                            GainFloor = floor
                            Sweeps = count
                        }
            })

    let rules = List.map after [ 1..sweeps ]

    Experiment.at settings case cprDb (fun window ->
        let results = rules |> List.map (fun rule -> Rule.apply rule window)
        let start = startingObjective window results.Head

        start
        :: [
            for result in results -> start + result.Scores[1].LogLikelihood - result.Scores[0].LogLikelihood
        ]
        |> List.pairwise
        |> List.map (fun (before, now) -> abs ((now - before) / now)))
    |> List.transpose
    |> List.map (Array.ofList >> Estimate.mean)

let private cprs: float list = [ 5.0; 10.0; 20.0 ]

let private panel (settings: Settings) : Panel =
    { Chart.create "Model 1: convergence of the cyclic procedure" "Sweep" "Mean relative change of the objective" [] with
        YTicks = Ticks.Logarithmic
        Curves =
            [
                for colour, cprDb in List.indexed cprs do
                    for floor in Rule.floors ->
                        changes floor cprDb 10 settings
                        |> List.mapi (fun index change -> float (index + 1), change)
                        |> Panel.curve
                            $"CPR {cprDb} dB, floor {floor}"
                            colour
                            (if floor = 0.0 then Stroke.Dotted else Stroke.Solid)
            ]
        Marks = Panel.marks "paper: below" [ 6.0, 1e-4 ]
    }
    |> Panel.create settings "model1-convergence"

let figure: Figure =
    {
        Name = "model1-convergence"
        Title = "Model 1: convergence of the cyclic procedure"
        Note =
            "On partially homogeneous windows. The paper gives neither the CPR nor the starting point; we start with every gain at 1."
        Panels = [ panel ]
        Claims =
            [
                for cprDb in cprs ->
                    Claim.create
                        $"Relative change in sweep 6, at {cprDb} dB"
                        (Stated.Below 1e-4)
                        [
                            for floor in Rule.floors -> [ $"floor {floor}" ], changes floor cprDb 6 >> List.last
                        ]
            ]
    }
