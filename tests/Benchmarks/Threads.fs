/// Two threads against one, on the looks of a cube.
module RadarClutter.Benchmarks.Threads

open System
open System.Threading
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

let private compare (name: string) (looks: int) (work: Profile -> 'T) : unit =
    let cube = Array.init looks (fun look -> scan paper look 200)

    let on (threads: int) =
        Timing.timed (fun () ->
            RadarClutter.ParallelLooks.Run(looks, Func<int, 'T>(fun look -> work cube[look]), threads)
            |> Seq.iter ignore)

    // What the machine allows: each of two threads takes half of the looks, and hands nothing over.
    let apart =
        Timing.timed (fun () ->
            let half (first: int) () =
                for look in first..2 .. looks - 1 do
                    work cube[look] |> ignore

            let other = Thread(half 1)
            other.Start()
            half 0 ()
            other.Join())

    let times = Timing.race 10.0 [ on 1; on 2; apart ]

    Markdown.row
        [
            $"{name}, {looks} looks of 200 cells"
            Timing.show times[0]
            Timing.show times[1]
            Markdown.ratio times[0] times[1]
            Markdown.ratio times[0] times[2]
        ]

let run () : unit =
    Markdown.header [ "cube"; "one thread"; "two threads"; "speed-up"; "two bare threads" ]

    let mapper, classifier =
        Work.defaultMapper (), classifier paper Work.model2 (Some paper.Rank)

    compare "the default map" 200 (Mapper.map mapper >> succeed)

    compare "Model 2 slid" 50 (fun look ->
        Classifier.slide classifier look paper.Primary
        |> Seq.countBy (fun result -> (succeed result).Hypothesis)
        |> Seq.toList)
