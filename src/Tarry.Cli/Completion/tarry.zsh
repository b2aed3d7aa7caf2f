# Completion for tarry. In ~/.zshrc: eval "$(tarry completion zsh)"
_tarry() {
  local -a typed lines
  typed=("${(@Q)words[2,CURRENT-1]}")
  compset -P 1 '--*=' && typed+=("${IPREFIX%=}")
  lines=("${(@f)$(print -rl -- "${typed[@]}" "$PREFIX" | tarry completion --suggest 2>/dev/null)}")

  case $lines[1] in
    files) _files ;;
    folders) _files -/ ;;
    words)
      shift lines
      lines=("${(@)${(@)lines%$'\t'}/$'\t'/:}")
      _describe tarry lines
      ;;
  esac
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
compdef _tarry tarry
