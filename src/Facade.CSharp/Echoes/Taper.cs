namespace RadarClutter;

/// <summary>The weights on a sweep's samples before the range FFT. They are symmetric, as NumPy's and MATLAB's are.</summary>
public enum Taper
{
    /// <summary><c>numpy.hanning</c>: sidelobes from −31 dB, which fall fast.</summary>
    Hann,

    /// <summary><c>numpy.hamming</c>: sidelobes near −43 dB.</summary>
    Hamming,

    /// <summary>Equal weights: the sharpest cells, and sidelobes from −13 dB.</summary>
    Rectangular,
}
