# Completion for tarry. In $PROFILE: tarry completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName tarry -ScriptBlock {
    param($current, $command, $cursor)
    $before = $command.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor }
    $typed = @($before | ForEach-Object { "$_" })
    $flag = ''
    if ($current -match '^(--[^=]+)=(.*)') {
        $typed += $Matches[1]
        $flag = $Matches[1] + '='
        $current = $Matches[2]
    }

    # PowerShell offers files and folders by itself whenever there is nothing else.
    $typed + $current | tarry completion --suggest 2>$null | Select-Object -Skip 1 | ForEach-Object {
        $word, $description = $_ -split "`t"
        [System.Management.Automation.CompletionResult]::new($flag + $word, $word, 'ParameterValue', "$word $description")
    }
}
