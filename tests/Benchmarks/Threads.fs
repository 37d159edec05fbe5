/// Two threads against one, on the looks of a cube.
module RadarClutter.Benchmarks.Threads

open System
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

let private compare (name: string) (looks: int) (work: Profile -> 'T) : unit =
    let cube = Array.init looks (fun look -> scan paper look 500)

    let on (threads: int) =
        Timing.timed (fun () ->
            RadarClutter.ParallelLooks.Run(looks, Func<int, 'T>(fun look -> work cube[look]), threads)
            |> Seq.iter ignore)

    let times = Timing.race 4.0 [ on 1; on 2 ]

    Markdown.row
        [
            $"{name}, {looks} looks of 500 cells"
            Timing.show times[0]
            Timing.show times[1]
            Markdown.ratio times[0] times[1]
            "1.8"
        ]

let run () : unit =
    Markdown.header [ "cube"; "one thread"; "two threads"; "speed-up"; "target" ]

    let mapper, classifier =
        Work.defaultMapper (), classifier paper Work.model2 (Some paper.Rank)

    compare "the default map" 128 (Mapper.map mapper >> succeed)

    compare "Model 2 slid" 32 (fun look ->
        Classifier.slide classifier look paper.Primary
        |> Seq.countBy (fun result -> (succeed result).Hypothesis)
        |> Seq.toList)
