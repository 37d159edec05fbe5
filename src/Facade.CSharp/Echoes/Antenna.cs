namespace RadarClutter;

/// <summary>One antenna of an array. A return from the angle θ has the phase 2π X sin θ in it.</summary>
/// <param name="X">The place along the array, in wavelengths.</param>
/// <param name="Y">The place across it, in wavelengths.</param>
/// <param name="Delay">How late its sample is, in pulse intervals, where transmitters take turns.</param>
public readonly record struct Antenna(double X, double Y = 0, double Delay = 0);
