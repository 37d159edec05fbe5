/// From an image's pixels to its entries, by the rule that all detectors share.
module internal RadarClutter.Core.ImageEntries

open System.Collections.Generic

let private group (survey: ImageSurvey) (threshold: float) (returns: Return[]) : int[][] =
    let response: PointResponse =
        {
            Looks = survey.Response.Rows
            Cells = survey.Response.Cells
            Threshold = threshold
            Ring = 0
        }

    Listing.group response (fun _ _ -> true) returns

/// The power of each return that is in no group, by its row and cell.
let private sidelobes (returns: Return[]) (groups: int[][]) : Dictionary<struct (int * int), float> =
    let isListed, powers = Array.zeroCreate returns.Length, Dictionary()
    groups |> Array.iter (Array.iter (fun index -> isListed[index] <- true))

    for index in 0 .. returns.Length - 1 do
        if not isListed[index] then
            powers[struct (returns[index].Look, returns[index].Cell)] <- returns[index].Power

    powers

/// The entry of some pixels, strongest first. What passed for a sidelobe inside its box is part of it too.
let private describe
    (survey: ImageSurvey)
    (dropped: Dictionary<struct (int * int), float>)
    (reason: string option)
    (pixels: Return[])
    : ImageTarget =
    let rows, cells = Bodies.box pixels
    let powers = ResizeArray(pixels |> Array.map _.Power)

    for row in rows.Start .. rows.End - 1 do
        for cell in cells.Start .. cells.End - 1 do
            match dropped.TryGetValue(struct (row, cell)) with
            | true, power -> powers.Add power
            | _ -> ()

    let area = survey.Areas.Hosts[survey.Blocks.Holding(pixels[0].Look, pixels[0].Cell)]

    ImageTarget(
        pixels[0],
        rows,
        cells,
        powers.Count,
        10.0 * log10 (Seq.sum powers * survey.Response.Unit),
        area,
        reason
    )

/// The groups that hold a detection. `threshold` is the SINR from which a pixel is detected in plain speckle.
let targets
    (options: ImageOptions)
    (survey: ImageSurvey)
    (threshold: float)
    (detected: Return[])
    (faint: Return[])
    : ImageTarget[] =
    let all = Array.append detected faint
    let groups = group survey threshold all
    let dropped = sidelobes all groups

    groups
    |> Array.filter (Array.exists (fun index -> index < detected.Length))
    |> Array.map (Array.map (fun index -> all[index]))
    |> Bodies.assemble options survey threshold
    |> Array.map (describe survey dropped None)

/// The strong returns that are no part of a target. Each is put down to whichever raises its threshold more: the level of
/// its own area over that of the CFAR's ring, or the texture.
let explained
    (options: ImageOptions)
    (survey: ImageSurvey)
    (threshold: float)
    (detected: Return[])
    (spared: Return[])
    : ImageTarget[] =
    let all, clutter = Array.append detected spared, survey.Clutter

    let entry (pixels: Return[]) =
        let peak = pixels[0]

        let sinr =
            peak.Power
            / clutter.Patches[clutter.PatchOf[survey.Blocks.Holding(peak.Look, peak.Cell)]].Power

        pixels[0] <- { peak with Sinr = sinr }

        describe
            survey
            (Dictionary())
            (Some(
                if peak.Sinr / sinr > sinr / threshold then
                    "edge"
                else
                    "texture"
            ))
            pixels

    (if spared.Length = 0 then
         [||]
     else
         group survey threshold all)
    |> Array.filter (Array.forall (fun index -> index >= detected.Length))
    |> Array.map (Array.map (fun index -> all[index]))
    |> Bodies.assemble options survey threshold
    |> Array.map entry
