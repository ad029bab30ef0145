# shellcheck shell=sh
# Makes the benchmark's inputs from Debian's wallpapers. Each function fills the empty folder that it is given.
# shellcheck disable=SC2154 # bench/run sets root, work, inputs and copies

wallpapers='lomiri-wallpapers-16.04 lomiri-wallpapers-20.04 mate-backgrounds plasma-workspace-wallpapers ukui-wallpapers'

pixels() {
  echo $(($(vipsheader -f width "$1" 2>/dev/null) * $(vipsheader -f height "$1" 2>/dev/null)))
}

# copy_jpeg FILE COUNT FOLDER NAME: a comment makes each copy a different file.
copy_jpeg() {
  for copy in $(seq "$2"); do
    wrjpgcom -comment "copy $copy" "$1" >"$3/$copy-$4"
  done
}

# The wallpapers of 4 MP and more, made baseline.
make_originals() {
  number=0
  # shellcheck disable=SC2086 # a list of packages
  dpkg -L $wallpapers | grep -i '\.jpg$' | LC_ALL=C sort | while read -r file; do
    if [ -n "$(find "$file" -type f -size +300k)" ] && [ "$(pixels "$file")" -ge 4000000 ]; then
      number=$((number + 1))
      jpegtran -copy all "$file" >"$1/$number.jpg"
    fi
  done
}

make_photos() {
  for file in "$inputs"/originals/*; do
    copy_jpeg "$file" "$copies" "$1" "${file##*/}"
  done
}

make_batch() {
  for file in "$inputs"/originals/*; do
    copy_jpeg "$file" $((5 * copies)) "$1" "${file##*/}"
  done
}

# Every fourth of the 45.
make_dozen() {
  for number in $(seq 1 4 45); do
    cp "$inputs/originals/$number.jpg" "$1"
  done
}

make_progressive() {
  for file in "$inputs"/originals/*; do
    jpegtran -copy all -progressive "$file" >"$work/draft.jpg"
    copy_jpeg "$work/draft.jpg" "$copies" "$1" "${file##*/}"
  done
}

# Those of about 8 to 12 MP and 2 MB, as phones and cameras write them.
make_camera() {
  find "$inputs/originals" -type f -size +1750k -size -3000k | while read -r file; do
    if [ "$(pixels "$file")" -ge 7900000 ] && [ "$(pixels "$file")" -le 12500000 ]; then
      copy_jpeg "$file" $((15 * copies)) "$1" "${file##*/}"
    fi
  done
}

# The first 40 at 2560 pixels, with a filter chosen for each row as most programs do.
make_png() {
  for number in $(seq 40); do
    vips thumbnail "$inputs/originals/$number.jpg" "$1/1-$number.png[filter=all,strip]" 2560 2>/dev/null
    for copy in $(seq 2 "$copies"); do
      cp "$1/1-$number.png" "$1/$copy-$number.png"
    done
  done
}

# A mountain view from an 8 MP camera.
make_scene() {
  cp "$root/bench/zoom.yaml" "$1"
  cp /usr/share/backgrounds/picosdeeuropa_by_Aitzol_Berasategi.jpg "$1/photo.jpg"
}

make_film() {
  blender -b --factory-startup -noaudio --python-exit-code 1 --python "$root/examples/blender/make_film.py" -- "$1" 40 >/dev/null
}

make_inputs() {
  for input in originals photos batch dozen progressive camera png scene film; do
    [ ! -d "$inputs/$input" ] || continue
    echo "bench: making the input '$input'" >&2
    rm -rf "$inputs/draft"
    mkdir -p "$inputs/draft"
    "make_$input" "$inputs/draft"
    mv "$inputs/draft" "$inputs/$input"
  done
}
