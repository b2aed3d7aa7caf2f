# Completion for tarry. In ~/.config/fish/config.fish: tarry completion fish | source
function __tarry_complete
    set -l typed (commandline --current-process --tokenize --cut-at-cursor)[2..]
    set -l token (commandline --current-token --cut-at-cursor)
    set -l flag ''
    if set -l parts (string match --regex -- '^(--[^=]+)=(.*)' "$token")
        set -a typed $parts[2]
        set flag $parts[2]=
        set token $parts[3]
    end

    set -l lines (printf '%s\n' $typed "$token" | tarry completion --suggest 2>/dev/null)
    switch "$lines[1]"
        case files
            string join \n -- $flag(__fish_complete_path "$token")
        case folders
            string join \n -- $flag(__fish_complete_directories "$token")
        case words
            string join \n -- $flag$lines[2..]
    end
end
complete --command tarry --erase
complete --command tarry --no-files --arguments '(__tarry_complete)'
