using System.Text;
using Tarry.Logs.Tests.Support;

namespace Tarry.Logs.Tests;

public sealed class TextFileTests : LogTest
{
    private const string Text = "{\n  \"name\": \"Café 12 €\"\n}\n";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Read_AnyEncoding_GivesTheText(string name, bool marked)
    {
        Encoding encoding = Encodings.Named(name);
        Assert.Equal(Text, TextFile.Read(Write([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.ReplaceLineEndings("\r\n"))])));
    }

    [Fact]
    public void Read_OldMacLineEnds_GivesLineFeeds() => Assert.Equal("a\nb\n", TextFile.Read("a\rb\r"u8));

    [Fact]
    public void Read_WhatIsNoSmallTextFile_SaysWhatItIs()
    {
        AssertRefused(() => TextFile.Read(Folder.PathOf("none.json")), "none.json", "no such file");
        AssertRefused(() => TextFile.Read(Folder.Root), "folder");
        AssertRefused(() => TextFile.Read(""), "empty");
        AssertRefused(() => TextFile.Read(Write(new byte[64])), "not a text file");
        AssertRefused(() => TextFile.Read(Write(new string('x', Limits.Megabyte + 1)), Limits.Megabyte), "larger than 1 MB");
    }
}
