/// How often Auto calls a homogeneous window anything else.
module RadarClutter.Studies.FalseAlarmStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// A homogeneous scene, and the training cells on each side of its window.
type private Case = { Scene: Scene; Side: int }

let private rate (settings: Settings) (trials: int) (options: AutoOptions) (case: Case) : Estimate =
    let plan = Trials.plan trials (Trials.seedFor settings.Seed $"%A{case}")

    AutoTrials.share plan options case.Side (fun seed trial -> Scene.simulate seed trial case.Scene) (fun result ->
        result.Hypothesis <> Hypothesis.Homogeneous)

/// Ranks from 0 to N against the smallest and largest windows, with the clutter's power taken in turn.
let private grid (channels: int) : Case list =
    List.distinct [ 0; 1; channels / 3; channels / 2; channels ]
    |> List.allPairs [ 8, 1; 8, 8; 16, 8; 64, 1 ]
    |> List.mapi (fun index ((side, primary), rank) ->
        {
            Scene = AutoTrials.homogeneous channels rank (Scene.patch (2 * side + primary) (20.0 * float (index % 4)))
            Side = side
        })

/// The mean and the greatest rate over some cases, in percent.
let private summary (settings: Settings) (trials: int) (options: AutoOptions) (cases: Case list) : string =
    let rates =
        [ for case in cases -> 100.0 * (rate settings trials options case).Value ]

    $"{List.average rates:F2}, {List.max rates:F2}"

let private paperWindow (patch: Patch) (correlation: float) : Case =
    {
        Scene =
            { Scene.ofPatches [ patch ] with
                NeighbourCorrelation = correlation
            }
        Side = 16
    }

let private gaussian (settings: Settings) : unit =
    seq {
        for channels in [ 1; 2; 4; 9; 16; 32 ] ->
            string channels
            :: string (grid channels).Length
            :: [
                for kind in AutoTrials.kinds ->
                    summary settings settings.Trials { Options.auto with Clutter = kind } (grid channels)
            ]
    }
    |> Study.table
        "Gaussian clutter at 1%: the mean and the worst case, in percent"
        [ "channels"; "cases"; "gaussian"; "auto"; "spiky" ]

let private otherRates (settings: Settings) : unit =
    let cases =
        [
            paperWindow (Scene.patch 40 30.0) 0.0
            for channels, rank in [ 2, 1; 4, 0; 16, 8 ] do
                {
                    Scene = AutoTrials.homogeneous channels rank (Scene.patch 17 30.0)
                    Side = 8
                }
        ]

    seq {
        for asked, trials in [ 0.001, 20 * settings.Trials; 0.05, settings.Trials ] ->
            $"{100.0 * asked}%%"
            :: string trials
            :: [
                for kind in AutoTrials.kinds ->
                    summary
                        settings
                        trials
                        { Options.auto with
                            Clutter = kind
                            FalseAlarmRate = asked
                        }
                        cases
            ]
    }
    |> Study.table
        "Other rates: the mean and the worst of 4 cases, in percent"
        [ "asked"; "trials"; "gaussian"; "auto"; "spiky" ]

let private spiky (settings: Settings) : unit =
    let cases (shape: float) =
        let textured (cells: int) (powerDb: float) =
            { Scene.patch cells powerDb with
                TextureShape = Some shape
            }

        [
            paperWindow (textured 40 30.0) 0.0
            paperWindow (textured 40 5.0) 0.0
            for channels, rank, side, primary in [ 2, 2, 32, 1; 4, 1, 16, 8; 9, 3, 8, 1; 16, 8, 16, 8 ] do
                {
                    Scene = AutoTrials.homogeneous channels rank (textured (2 * side + primary) 20.0)
                    Side = side
                }
        ]

    seq {
        for shape in [ 0.5; 1.0; 2.0; 5.0 ] ->
            string shape
            :: [
                for kind in AutoTrials.kinds ->
                    summary settings settings.Trials { Options.auto with Clutter = kind } (cases shape)
            ]
    }
    |> Study.table
        "K-distributed clutter at 1%: the mean and the worst of 6 cases, in percent"
        [ "shape"; "gaussian"; "auto"; "spiky" ]

let private correlated (settings: Settings) : unit =
    seq {
        for correlation in [ 0.4; 0.75 ] do
            let case = paperWindow (Scene.patch 40 30.0) correlation

            let warned =
                AutoTrials.share
                    (Trials.plan settings.Trials settings.Seed)
                    Options.auto
                    16
                    (fun seed trial -> Scene.simulate seed trial case.Scene)
                    (fun result -> result.Warnings.Count > 0)

            [
                string correlation
                for allowed in [ Some 0.0; None; Some correlation ] do
                    $"{100.0
                       * (rate
                           settings
                           settings.Trials
                           { Options.auto with
                               NeighbourCorrelation = allowed
                           }
                           case)
                           .Value:F2}"
                $"{100.0 * warned.Value:F0}"
            ]
    }
    |> Study.table "Correlated neighbours at 1%, in percent" [ "correlation"; "ignored"; "measured"; "given"; "warned" ]

let study: Study =
    {
        Name = "false-alarms"
        Summary = "Auto's false alarms on Gaussian, spiky and correlated clutter"
        DefaultTrials = 5000
        Run =
            fun settings ->
                for part in [ gaussian; otherRates; spiky; correlated ] do
                    part settings
    }
