using Tarry.Logs.Tables;

namespace Tarry.Logs.Trips.Columns;

/// <summary>The names of the days of the week.</summary>
internal static class WeekdayWords
{
    // From Monday on.
    private static readonly string[] Names =
    [
        "monday mon mo montag lundi lun lunes segunda seg lunedi maandag понедельник",
        "tuesday tue tues tu dienstag di mardi martes terca ter martedi dinsdag вторник",
        "wednesday wed we mittwoch mi mercredi mer miercoles mie quarta qua mercoledi woensdag среда",
        "thursday thu thur thurs th donnerstag do jeudi jeu jueves jue quinta qui giovedi donderdag четверг",
        "friday fri fr freitag vendredi ven viernes vie sexta sex venerdi vrijdag пятница",
        "saturday sat sa samstag samedi sam sabado sab sabato zaterdag суббота",
        "sunday sun su sonntag so dimanche dim domingo dom domenica zondag воскресенье",
    ];

    /// <summary>The days since Monday of the name that the text begins with; null if it begins with none.</summary>
    public static int? Named(string text)
    {
        string word = string.Concat(Letters.Loose(text).TakeWhile(char.IsLetter));
        return Array.FindIndex(Names, names => names.Split(' ').Contains(word)) is >= 0 and int day ? day : null;
    }
}
