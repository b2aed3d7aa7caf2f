# Completion for tarry. In ~/.bashrc: eval "$(tarry completion bash)"
_tarry() {
  local word previous kind words=()
  for word in "${COMP_WORDS[@]:1:COMP_CWORD}"; do
    # Bash splits --flag=value into three words.
    [[ $word == = && $previous == --* ]] || words+=("$word")
    previous=$word
  done
  [[ $word != = ]] || words+=("")

  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r word _; do
      COMPREPLY+=("$word")
    done
  } < <(printf '%s\n' "${words[@]}" | tarry completion --suggest 2>/dev/null | tr -d '\r')

  # Bash 3 has no compopt, and offers files whenever there is nothing else.
  case $kind in
    words) compopt +o default 2>/dev/null ;;
    folders) compopt +o default -o dirnames 2>/dev/null ;;
  esac
}
complete -o default -F _tarry tarry
