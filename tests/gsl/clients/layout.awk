# Turns readelf's dump of Rust debugging information into "STRUCT size N" and "STRUCT offset N".
/^ <[0-9]+><[0-9a-f]+>:/ {
    split($1, parts, /[<>]/)
    depth = parts[2]
    tag = $NF
    next
}
/DW_AT_name/ {
    names[depth] = $NF
    if ($NF == "Interval" && names[depth - 2] == "cquad") names[depth] = "gsl_integration_cquad_ival"
}
/DW_AT_byte_size/ && tag ~ /structure_type/ { print names[depth], "size", $NF }
/DW_AT_data_member_location/ { print names[depth - 1], "offset", $NF }
