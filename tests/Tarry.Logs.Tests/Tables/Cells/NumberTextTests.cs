using System.Globalization;
using System.Text;
using Tarry.Logs.Tables.Cells;

namespace Tarry.Logs.Tests.Tables.Cells;

public sealed class NumberTextTests
{
    [Theory]
    [InlineData("12.5", 12.5)]
    [InlineData("-12,50", -12.5)]
    [InlineData("$12.50", 12.5)]
    [InlineData("-$12.50", -12.5)]
    [InlineData("$-12.50", -12.5)]
    [InlineData("($12.50)", -12.5)]
    [InlineData("12.50-", -12.5)]
    [InlineData("−3", -3)]
    [InlineData("+3", 3)]
    [InlineData("12,50 €", 12.5)]
    [InlineData("R$ 7,20", 7.2)]
    [InlineData("Rs.250", 250)]
    [InlineData("CHF 1'234.50", 1234.5)]
    [InlineData("1,234.50", 1234.5)]
    [InlineData("1.234,50", 1234.5)]
    [InlineData("1\u00A0234,5", 1234.5)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1234.567", 1234.567)]
    [InlineData(".5", 0.5)]
    [InlineData("$.50", 0.5)]
    [InlineData("12,-", 12)]
    [InlineData("1.25E+01", 12.5)]
    [InlineData("3.2 km", 3.2)]
    [InlineData("３．２", 3.2)]
    [InlineData("398.4274776507146", 398.4274776507146)]
    public void Read_PlainSpelling_GivesItsValue(string text, double expected)
    {
        Assert.InRange(Read(text, out double value), NumberShape.Whole, NumberShape.DecimalComma);
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("1.234", true)]
    [InlineData("-1,234", false)]
    [InlineData("$123,456", false)]
    public void Read_ThreeDigitsAfterTheOnlyMark_IsLeftOpen(string text, bool point) =>
        Assert.Equal(point ? NumberShape.PointOrThousands : NumberShape.CommaOrThousands, Read(text, out _));

    [Fact]
    public void Read_WordsForNothing_AreMissing() =>
        Assert.All(["", "NA", "n/a", "NULL", "NaN", "None", "#N/A", "\\N", "-", "—"], text => Assert.Equal(NumberShape.Missing, Read(text, out _)));

    [Fact]
    public void Read_WhatOnlyLooksLikeANumber_IsUnreadable() => Assert.All(
        ["abc", "12k", "5%", "1.2.3", "12,34,5", "1 2", "10-15", "--4", "(4", "about 5", "1e999", "inf", "2024-03-01", "0x10", "1,234.5.6", "<5"],
        text => Assert.Equal(NumberShape.Unreadable, Read(text, out _)));

    [Fact]
    public void Read_RandomDecimals_AgreesWithTheFrameworkToTheLastBit()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = ((random.NextDouble() - 0.2) * Math.Pow(10, random.Next(9))).ToString("F" + random.Next(12), CultureInfo.InvariantCulture);
            Read(text, out double value);
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    private static NumberShape Read(string text, out double value) => NumberText.Read(Encoding.UTF8.GetBytes(text), out value);
}
