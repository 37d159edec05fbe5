module internal RadarClutter.Core.Knobs
let K = [| 4.0; 6.0; 0.1; 2.0; 9.0; 1.5; 3.0; 2.0; 10.0; 0.25; 0.0; 100.0; 2.0; 2.0 |]
