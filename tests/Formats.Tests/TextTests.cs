using System.Numerics;
using System.Text;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

public class TextTests : ScratchFolder
{
    private static readonly ReadOptions RowPerCell = new() { Axes = "range,channel" };
    private static readonly Complex[] Expected = [new(1.5, 2), new(-3, -0.25), new(0, 5), new(6, 0), new(7, 8), new(9, -10)];

    [Theory]
    [InlineData("1.5+2i,-3-0.25i\n0+5i,6+0i\n7+8i,9-10i")]
    [InlineData("(1.5+2j) (-3+-0.25j)\r\n5j (6+0j)\r\n(7+8j) (9-10j)\r\n")]
    [InlineData("15E-1+2J\t-3-2.5e-1I\r5I\t6\r+7+8J\t9-1D+1J\r")]
    [InlineData("1,5+2i;-3-0,25i;\n5i;6;\n7+8i;9-10i;\n")]
    [InlineData("\"1,5+2i\",\"-3-0,25i\"\n\"5i\",\"6\"\n\"7+8i\",\"9-10i\"\n")]
    [InlineData("   1.5 + 2.0i  -3.0 - 0.25i\n   0.0 + 5.0i   6.0 + 0.0i\n   7.0 + 8.0i   9.0 -10.0i\n")]
    [InlineData("1.5 + 2im | \u22123 - .25*I\n5i |\u00A06\n'7+8i' | 9-10i\n")]
    [InlineData("(1.5,2),(-3,-0.25)\n(0,5),(6,0)\n(7, 8),(9, -10)\n")]
    [InlineData("sep=,\nThe 5\" dish (run 7\n,\nleft,right\n\n1.5+2i,-3-0.25i\n% 1,2\n5i,6\n,\n7+8i,9-10i\n# end\n")]
    [InlineData(",0,1\n0,(1.5+2j),(-3-0.25j)\n1,5j,(6+0j)\n2,(7+8j),(9-10j)\n")]
    [InlineData("0,1\n(1.5+2j),(-3-0.25j)\n5j,(6+0j)\n(7+8j),(9-10j)\n")]
    [InlineData("```csv\n1.5+2i,-3-0.25i\n5i,6\n7+8i,9-10i\n```\n")]
    [InlineData("near,1.5+2i,-3-0.25i\nmid,5i,6\nfar,7+8i,9-10i\n")]
    [InlineData("150.5,1.5+2i,-3-0.25i\n165.5,5i,6\n180.5,7+8i,9-10i\n")]
    [InlineData("PRF,1000\nre,im,re,im\n1.5,2,-3,-0.25\n0,5,6,0\n7,8,9,-10\n")]
    [InlineData("ch10,ch2\n-3-0.25i,1.5+2i\n6,5i\n9-10i,7+8i\n")]
    [InlineData("\"# b1_re\",\"b1_im\",\"b0_re\",\"b0_im\"\n-3,-0.25,1.5,2\n6,0,0,5\n9,-10,7,8\n")]
    [InlineData("Q0 Q1 I0 I1\nV V V V\n2 -0.25 1.5 -3\n5 0 0 6\n8 -10 7 9\n")]
    [InlineData("range_m,Real(a),Imag(a),Real(b),Imag(b),note\n1.5,1.5,2,-3,-0.25,x\n3,0,5,6,0,y\n4.5,7,8,9,-10,z\n")]
    [InlineData("range_m,aI,aQ,bI,bQ,note\n1.5,1.5,2,-3,-0.25,\n3,0,5,6,0,clipped\n4.5,7,8,9,-10,\n")]
    public void Every_ordinary_way_to_write_a_table_gives_the_same_samples(string text) => Assert.Equal(Expected, Read(Save(text), RowPerCell));

    [Theory]
    [InlineData("1.5,2,-3,-0.25\n0,5,6,0\n7,8,9,-10\n")]
    [InlineData("1,5 2 -3 -0,25\n0 5 6 0\n7 8 9 -10\n")]
    [InlineData("0,1,2,3\n1.5,2,-3,-0.25\n0,5,6,0\n7,8,9,-10\n")]
    [InlineData("a,b,c,d,e\n1,1.5,2,-3,-0.25\n2,0,5,6,0\n3,7,8,9,-10\n")]
    public void An_iq_axis_pairs_the_columns(string text) => Assert.Equal(Expected, Read(Save(text), new() { Axes = "range,channel,iq" }));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void The_encoding_is_told_from_the_bytes(string name, bool marked)
    {
        var content = Encoding.GetEncoding(name).GetBytes((marked ? "\uFEFF" : "") + "1.5+2i,-3-0.25i\n# 3 \u00B5s\n5i,\u00A06\n7+8i,9-10i");

        Assert.Equal(Expected, Read(Save(content), RowPerCell));
    }

    [Theory]
    [InlineData("title\n\n1+2i,3+4i\n5+6i\n7+8i,9+1i\n", "Line 4 has 1 value, and line 3 has 2")]
    [InlineData("1+2i\n1i,2i,3i\n4i,5i,6i\n", "Line 1 has 1 value")]
    [InlineData("1i,2i,3i\n4i,,6i\n", "Line 2, column 2: the value is empty")]
    [InlineData("1i,2i,3i\n4i,5i,\n", "Line 2, column 3: the value is empty")]
    [InlineData(",2i,3i\n4i,5i,6i\n", "Line 1, column 1: the value is empty")]
    [InlineData("1+2x,3+4i\n5+6i,7+8i\n", "Line 1, column 1: '1+2x' is not a number")]
    [InlineData("1 2i,3 4i,5+6i\n1i,2i,3i\n4i,5i,6i\n", "Line 1, column 1: '1 2i' is not a number")]
    [InlineData("1+2x\n5+6i\n", "Line 1, column 1: '1+2x' is not a number")]
    [InlineData("1+2x,3+4i\n5+6x,7+8i\n", "Line 1, column 1: '1+2x' is not a number")]
    [InlineData("1i,2i\n#N/A,4i\n5i,6i\n", "Line 2, column 1: '#N/A' is not a number")]
    [InlineData("#N/A,2i\n#N/A,4i\n", "Line 1, column 1: '#N/A' is not a number")]
    [InlineData("1i,2i\n3i,4i\nTotal,6i\n", "Line 3, column 1: 'Total'")]
    [InlineData("re;im\n1,234;56\n-7;8,900\n", "'1,234' could have decimals or a separator of thousands")]
    [InlineData("re\tim\n1.130\t-2.004\n987\t-1.500\n3.210\t1.001\n-4.750\t6.125\n12\t-1.020\n", "'1.130' could have decimals")]
    [InlineData("re;im\n1,5;2.5\n", "Use one decimal mark")]
    [InlineData("a_re,a_im,b_re,b_in\n1,2,-3,4\n5,6,-7,8\n", "column 3 has no partner")]
    [InlineData("0,1,2,3\n5,-6,7,8\n", "could be a header or samples")]
    [InlineData("only words\n", "no rows of numbers")]
    public void An_ambiguous_table_is_refused_with_the_place(string text, string cause) => Refused<RadarFileException>(Save(text), RowPerCell, cause);

    [Fact]
    public void NaN_and_infinity_pass_through_in_any_case() =>
        Assert.Equal([new(double.NaN, double.NaN), new(double.PositiveInfinity, double.NegativeInfinity)], Read(Save("(nan+nanj),Inf-INFi")));

    [Theory]
    [InlineData("1\n1i\n-1\n")]
    [InlineData("1, 0+1i, -1\n")]
    [InlineData("I,Q\n1,0\n0,1\n-1,0\n")]
    [InlineData("1 0 -1\n0 1 0\n")]
    public void A_vector_is_a_row_or_a_column(string text) => Assert.Equal([1, Complex.ImaginaryOne, -1], RadarFile.ReadVector(Save(text)));

    [Fact]
    public void A_real_vector_has_no_imaginary_part() => Assert.Equal([1, -1, 1], RadarFile.ReadVector(Save("1,-1,1")));

    [Fact]
    public void A_first_row_of_misspelt_samples_is_not_dropped_quietly()
    {
        using var data = RadarFile.Open(Save("（1+2j）,（3-1j）,（2+2j）\n(1+2j),(-3+1j),(2-2j)\n(4+2j),(3+5j),(-2+1j)\n"));

        Assert.Contains("Line 1 is left out as a header", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }
}
