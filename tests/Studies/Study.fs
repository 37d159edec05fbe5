namespace RadarClutter.Studies

open System.IO
open RadarClutter.Core
open RadarClutter.MonteCarlo

/// What the command line asks of a study.
type Settings =
    {
        Trials: int
        Seed: int64
        /// The folder for its charts.
        Folder: string
    }

/// A seeded Monte Carlo experiment behind figures in the docs. It prints Markdown tables and may write charts.
[<NoEquality; NoComparison>]
type Study =
    {
        Name: string
        Summary: string
        /// The trials behind the docs' figures.
        DefaultTrials: int
        Run: Settings -> unit
    }

/// What every study does with its results.
module Study =
    /// The value of a call that cannot fail on a study's own data.
    let value (result: Result<'T, ClutterError>) : 'T =
        result |> Result.defaultWith (fun error -> invalidOp error.Message)

    /// Prints a Markdown table, a row at a time as the sequence is read.
    let table (title: string) (headings: string list) (rows: seq<string list>) : unit =
        let print (cells: string list) =
            printfn "| %s |" (String.concat " | " cells)

        printfn $"\n{title}\n"
        print headings
        print [ for _ in headings -> "---" ]
        Seq.iter print rows

    /// An estimate and its interval, each times a factor: 0.98 (0.92 to 1.04).
    let interval (factor: float) (estimate: Estimate) : string =
        $"{factor * estimate.Value:F2} ({factor * estimate.Low:F2} to {factor * estimate.High:F2})"

    /// Of the true and the found edges of each trial: the share of those found that are true, and of the true that are found.
    let precisionAndRecall (tolerance: int) (trials: (int[] * int[])[]) : string =
        let hits =
            trials
            |> Array.sumBy (fun (truth, found) ->
                (truth
                 |> Array.filter (fun edge -> found |> Array.exists (fun cell -> abs (cell - edge) <= tolerance)))
                    .Length)

        let over (edges: int[] * int[] -> int[]) =
            float hits / float (max 1 (trials |> Array.sumBy (edges >> Array.length)))

        $"{over snd:F3}, {over fst:F3}"

    /// Writes NAME.svg into the settings' folder.
    let save (settings: Settings) (name: string) (chart: Chart) : unit =
        let path =
            Path.Join(Directory.CreateDirectory(settings.Folder).FullName, $"{name}.svg")

        File.WriteAllText($"{path}.partial", Chart.svg chart)
        File.Move($"{path}.partial", path, overwrite = true)
