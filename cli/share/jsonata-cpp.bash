# Completion of jsonata-cpp for bash.
# shellcheck shell=bash

_jsonata_cpp() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} earlier='' choices=''
  ((COMP_CWORD >= 2)) && earlier=${COMP_WORDS[COMP_CWORD - 2]}
  # Bash makes three words of --flag=value.
  [[ $current == = ]] && current=''
  [[ $previous == = ]] && previous=$earlier
  COMPREPLY=()

  [[ $earlier == --arg || $earlier == --argjson ]] && return
  case $previous in
    --arg | --argjson | --jsonfile | --slurpfile | --rawfile | --filename | --items | --import | --declare) return ;;
    --indent | --jobs | --timeout | --max-depth | --max-sequence | --max-memory) return ;;
    --error-format) choices='json text' ;;
    --encoding) choices='big5 euc-kr gbk iso-8859-1 iso-8859-15 macintosh shift_jis utf-16be utf-16le utf-8
      windows-1250 windows-1251 windows-1252' ;;
    *)
      [[ $current == -* ]] && choices='-f --from-file -n --null-input -s --slurp -R --raw-input -c --compact-output
        --tab --indent -r --raw-output -S --sort-keys -C --color-output -M --monochrome-output -e --exit-status --arg
        --argjson --bindings -o --output -i --in-place --jobs --keep-going --timeout --max-depth --max-sequence
        --max-memory --encoding --lenient --error-format --check --ast --no-extensions -V --version -h --help
        --items --lines --array -j --join-output --raw-output0 -a --ascii-output --seq --unbuffered --jsonfile
        --slurpfile --rawfile --filename --explain --lint --declare --fmt --import'
      ;;
  esac

  if [[ -n $choices ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
  else
    mapfile -t COMPREPLY < <(compgen -f -- "$current")
  fi
}

complete -o filenames -F _jsonata_cpp jsonata-cpp
