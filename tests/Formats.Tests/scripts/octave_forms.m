% Writes the window in Octave's formats. make_fixtures.py runs this in the fixtures folder.
save_header_format_string("# Created by Octave");
pairs = load("window.txt");
z = reshape(complex(pairs(:, 1), pairs(:, 2)), 4, 40);
note = "text";
prf = 1000;
flags = [true false];
mixed = {1, "a"};
parts = int16(cat(3, real(z), imag(z)));

save -v4 octave-v4.mat note prf z
save -v6 octave-v6.mat note prf flags mixed z
save -v7 octave-v7.mat note prf flags mixed z
save -hdf5 octave-hdf5.h5 note z
save -text octave-text.mat note prf z flags mixed parts

s.cube = single(cat(3, 0 * z, z));
runs = struct("z", {1, z});
c = {"first", z};
save -v7 octave-nested.mat s runs c
s.cube = double(s.cube);
save -hdf5 octave-nested.h5 s

csvwrite("octave-commas.csv", z);
dlmwrite("octave-tabs.tsv", z, "delimiter", "\t", "newline", "pc");
dlmwrite("octave-spaces.txt", z, " ");
